import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.utils.validation import check_is_fitted

import shyre
from shyre.decoding import ThresholdDecoder
from shyre.models.mlp import MLPHead
from shyre.planning.schedule import Schedule
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY, TRAIN, answer, quick


def test_parameters_are_as_given_and_follow_changes():
    model = shyre.Reconstructor("motif", seed=3, repeats=True)
    params = model.get_params()
    assert (params["head"], params["schedule"], params["head__hidden"]) == ("motif", None, 100)
    assert model.set_params(head__hidden=7, head="count", repeats=False) is model
    assert model.head.hidden == 7 and not model.multiplicity and model.seed == 3
    assert model.head.features == shyre.Reconstructor("count").head.features
    model.decoder = ThresholdDecoder(0.3)
    assert clone(model).decoder == ThresholdDecoder(0.3)


@pytest.mark.parametrize(
    "make",
    [
        lambda: shyre.Reconstructor("count", repeats=True),
        lambda: shyre.Reconstructor("count", weights="repeats").set_params(preparation__views=3),
        lambda: shyre.load("repeats"),
    ],
)
def test_weights_come_off_however_they_were_spelled(make):
    assert make().set_params(seed=1).weights == "repeats"
    assert make().set_params(weights=None).weights is None
    assert make().set_params(weights="fractional").weights == "fractional"
    model = make()
    assert model.set_params(**model.get_params(deep=False)).weights == "repeats"


@pytest.mark.parametrize("key", ["nope", "head__nope", "seed__x"])
def test_an_unknown_parameter_is_named(key):
    with pytest.raises(ValueError, match=key):
        shyre.Reconstructor("count").set_params(**{key: 1})


def test_repr_shows_what_differs_from_the_defaults():
    assert repr(shyre.Reconstructor()) == "Reconstructor()"
    model = shyre.Reconstructor(MLPHead(hidden=8), seed=1, schedule=Schedule(5))
    expected = "Reconstructor(head=MLPHead(hidden=8), seed=1, schedule=Schedule(max_epochs=5))"
    assert repr(model) == expected


def test_a_clone_is_untrained_and_trains_alike():
    model = quick().fit(TRAIN)
    check_is_fitted(model)
    with pytest.raises(NotFittedError):
        check_is_fitted(clone(model))
    assert answer(clone(model).fit(TRAIN)) == answer(model)
    jaccard = scores(model.predict(GRAPH).hypergraph, QUERY)["jaccard"]
    assert model.score(GRAPH, QUERY.groups()) == model.score(QUERY) == jaccard


def test_a_grid_search_finds_that_training_helps():
    search = GridSearchCV(quick(), {"head__learning_rate": [0.0, 0.01]}, cv=2, error_score="raise")
    assert search.fit(TRAIN.distinct().groups()).best_params_ == {"head__learning_rate": 0.01}
