"""Train the bundled models, and write them into the package.

``python -m shyre.bundled`` trains all of them, and ``python -m shyre.bundled NAME`` only that one.
"""

import sys
from collections.abc import Container
from dataclasses import replace
from itertools import chain, compress
from typing import Any

import numpy as np

from shyre.datamodules.training_set import TrainingSet
from shyre.datasets import named_source
from shyre.datasets.data import arrow_domains
from shyre.datasets.invented_measurements import invented_measurement
from shyre.datasets.pretraining import NOISY, SOURCES
from shyre.datasets.shared import INVENTED, features_of_graph, general_tasks, noisy_tasks
from shyre.decoding import JaccardDecoder
from shyre.estimator import Reconstructor
from shyre.features.base import led_by
from shyre.fitted.model import Model
from shyre.fitted.model_file import write_model
from shyre.fitted.pretrained import DIRECTED, FILES, GENERAL, NAMES, file_of
from shyre.hypergraphs import Domains, Hypergraph
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.observations import Bicliques, CandidateSettings, Measurement
from shyre.planning.plan import Stage, rewrite_stages
from shyre.planning.schedule import Schedule
from shyre.progress import shown
from shyre.training.shared import train_head, train_screen, train_shared_networks
from shyre.training.shared_inputs import Lesson, LinkedRows
from shyre.training.stages import Training
from shyre.weights import CONFIDENCE

DECODER = JaccardDecoder(larger=0.5, guess_singles=False)
"""The decoder that the bundled ``general`` is saved with."""

_MEASUREMENTS, _STEPS = 60, 1100
_HEAD = GNNHead(
    hidden=64,
    through_counts=True,
    further_links=["groups"],
    screen_share=0.0,
    optimizer="muon",
    learning_rate=0.01,
    weight_decay=0.02,
    jitter=0.02,
    batch_size=3000,
)
_SCREEN = Stage(
    MLPHead(hidden=64, learning_rate=0.01, weight_decay=0.05, batch_size=2048), 600, None
)


def rebuild(name: str) -> None:
    """Train one bundled model, and write it over the one in the package."""
    path = file_of(name)
    if path.stem == GENERAL:
        return write_model(path, general(*general_blocks()), DECODER, 0, {})
    if path.stem == NOISY:
        return write_model(path, noisy(), JaccardDecoder(), 0, {})
    if name == DIRECTED:
        result = for_arrows()
    elif name == CONFIDENCE:
        rng = np.random.default_rng([0, 14])
        shares = rng.uniform(0.3, 1.3, _MEASUREMENTS)
        graphs = [Measurement(*invented_measurement(rng, probed)) for probed in shares]
        result = Reconstructor(weights=name).fit(graphs)
    else:  # As one hypergraph, in which the data sets share no node.
        halves = (named_source(source).halves()[0] for source in SOURCES[name])
        result = Reconstructor().fit(Domains.side_by_side(halves).groups())
    assert result.model is not None
    statistics = replace(result.model.statistics, one_domain=False)  # a user's may be any other
    result.model = replace(result.model, statistics=statistics)
    result.save(path)


def general_blocks(seed: int = 0) -> tuple[LinkedRows, list[str]]:
    """Build the training data for the graph head of the bundled model ``general``.

    This also trains the screen, the small network that drops clearly false candidates. It learns
    from invented domains alone, so models that hold out any family of data sets can share it.

    Returns:
        The blocks of labelled candidates that pass the screen, and for each of their training
        views the family of the data set that it came from.
    """
    tasks = list(general_tasks(seed))
    invented, real = (
        [([each for each in some if (each[0] == INVENTED) == made_up], s) for some, s in tasks]
        for made_up in (True, False)
    )

    def lesson(domains: list[tuple[str, Hypergraph]], settings: CandidateSettings) -> Lesson:
        data = _training_set([part for _, part in domains], settings, seed)
        return Lesson(
            data, led_by(data.features, features_of_graph(data.preparation)), data.sampled()
        )

    lessons = [lesson(*each) for each in invented]
    screen = train_screen(lessons, _SCREEN, _training())
    in_turn = chain((lessons.pop(0) for _ in invented), (lesson(*r) for r in real if r[0]))
    families = [family for domains, _ in (*invented, *real) for family, _ in domains]
    return LinkedRows.of(in_turn, screen, _HEAD), families


def general(
    blocks: LinkedRows,
    families: list[str],
    seed: int = 0,
    without: Container[str] = (),
    **changes: Any,
) -> Model:
    """Train the bundled model ``general``, and return it.

    Args:
        blocks, families: the result of :func:`general_blocks`.
        without: the families of data sets to leave out of training.
        changes: settings of the head, in place of the usual ones.
    """
    kept = list(compress(blocks.views, (family not in without for family in families)))
    planned = Stage(replace(_HEAD, **changes), _STEPS, None)
    model = train_head(replace(blocks, views=kept), planned, _training(4), seed)
    return replace(model, given={"head": GNNHead().shaped_like(planned.head)})


def noisy(seed: int = 0) -> Model:
    """Train and return the bundled model ``noisy``, for graphs with missing and false edges."""
    sets = [_training_set(*task, seed) for task in noisy_tasks(seed)]
    stages = rewrite_stages(sets[0], Schedule(steps_per_epoch=500, patience=None))
    networks = train_shared_networks(sets, stages, _training())
    lessons = [Lesson(data, data.features, data.sampled()) for data in sets]
    blocks = LinkedRows.of(lessons, train_screen(lessons, _SCREEN, _training(), 200), _HEAD)
    model = train_head(blocks, Stage(_HEAD, 600, None), _training(4), seed, networks)
    return replace(model, given={"head": GNNHead().shaped_like(_HEAD)})


def for_arrows(seed: int = 0, without: str | None = None) -> Reconstructor:
    """Train and return the bundled model for directed groups (stars and bicliques).

    Args:
        without: a family of data sets whose real logs are left out of training.
    """
    model = Reconstructor(seed=seed, observations=[Bicliques(any_graph=True)])
    model.set_params(head__batch_size=2667)  # the rule for graphs with times would quadruple it
    return model.fit(arrow_domains(seed, without))


def _training_set(domains: list[Hypergraph], settings: CandidateSettings, seed: int) -> TrainingSet:
    return Reconstructor(preparation=settings, seed=seed).training_set(
        Domains.side_by_side(domains)
    )


def _training(blocks: int = 1) -> Training:
    """Return training settings that accumulate ``blocks`` batches a step, and hold nothing out.

    A graph head's batch is from one domain, so it takes several for a step to mix domains.
    """
    return Training(Schedule(holdout=0, accumulate_grad_batches=blocks))


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"error: no bundled model {min(unknown)!r}; choose from {', '.join(FILES)}")
    with shown():
        for asked in sys.argv[1:] or FILES:
            rebuild(asked)
            print(file_of(asked))
