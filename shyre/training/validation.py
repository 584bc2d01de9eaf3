"""Scores of a model on the training candidates that it held out."""

from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder
from shyre.fitted.model import Model
from shyre.hypergraphs import Hypergraph
from shyre.progress import stage
from shyre.scoring.metrics import calibration_error, jaccard


def validate(model: Model, decoder: Decoder, data: TrainingSet) -> dict[str, float]:
    """Reconstruct the training graph, and score the result on the held-out share of all node sets.

    If no hyperedge was held out, the scores are of all that the model trained on.

    Returns:
        ``jaccard``, ``calibration_error``, ``candidate_recall``, and any further scores of the
        projection, by name.
    """
    view, truth, scorer = data.views[0], data.hypergraph.hyperedges, model.scorer
    with stage("validate"):
        table = view.table if scorer.head.features == data.features else None
        probabilities = scorer.probabilities(view.candidates, table, view.holdout_keys)
    found, scored = model.decode(decoder, model.scored(view.candidates, probabilities), data.seed)
    sets, rule = found.hypergraph.hyperedges, data.preparation.observed.projection
    share = scorer.ensemble.holdout * scorer.head.members
    share = share if (data.maker.keys_of(truth) < share).any() else 1
    taken, true = (
        sets.take(data.maker.holdout_keys(sets) < share),
        truth.take(data.maker.keys_of(truth) < share),
    )
    labels = data.hypergraph.labels
    held = view.holdout_keys < share
    return {
        "jaccard": jaccard(taken.isin(true).sum(), len(taken), len(true)),
        "calibration_error": calibration_error(scored.probabilities[held], view.labels[held]),
        "candidate_recall": view.recall,
    } | rule.further_scores(Hypergraph(taken, labels), Hypergraph(true, labels))
