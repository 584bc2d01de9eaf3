"""Every name that a release had and that has moved since."""


def _into(old: str, new: str, names: str) -> dict[str, str]:
    return {f"{old}.{name}".lstrip("."): f"{new}.{name}" for name in names.split()}


def _from(home: str, names: str) -> dict[str, str]:
    return {name: f"{home}:{name}" for name in names.split()}


MOVED = {
    "aliases": "_compat.aliases",
    "datamodules.candidates": "datamodules.base",
    "datamodules.data": "datasets.datamodule",
    "datamodules.measured_set": "_compat.training_sets",
    "datamodules.noisy_set": "_compat.training_sets",
    "datamodules.views": "datamodules.training_set",
    "decoding.cover": "decoding.set_cover",
    "decoding.weighted.fit_to_weights": "observations.counts.checks",
    "features.attribute": "observations.attributes.features",
    "features.confidence": "observations.measured.features",
    "features.fraction": "observations.fractional.features",
    "features.history": "observations.history.features",
    "features.node_count": "observations.node_counts.features",
    "features.pair": "observations.noise.pair_features",
    "features.period": "observations.periods.features",
    "features.repair": "observations.noise.features",
    "features.weight": "observations.counts.features",
    "files.atomic": "system.atomic",
    "files.source": "files.input",
    "fitted.bundled": "fitted.pretrained",
    "fitted.fit_to_weights": "observations.counts.checks",
    "fitted.history": "one_call.from_history",
    "fitted.noise_check": "observations.cliques.missing_edges",
    "fitted.repair": "_compat.repair",
    "fitted.resemblance": "observations.cliques.resemblance",
    "fitted.start": "planning.start",
    "fitted.statistics": "contracts.statistics",
    "hypergraphs.clusters": "observations.measured.clusters",
    "hypergraphs.dense_sets": "observations.noise.dense_sets",
    "hypergraphs.noise": "observations.noise.corruption",
    "hypergraphs.noise_check": "observations.cliques.missing_edges",
    "hypergraphs.normalized": "files.normalized",
    "hypergraphs.past": "observations.history.past",
    "hypergraphs.resemblance": "observations.cliques.resemblance",
    "models.layers": "_compat.layers",
    "models.schedule": "planning.schedule",
    "models.training": "training.stages",
    "observations.base": "contracts.observation",
    "observations.plain": "_compat.plain",
    "parameters": "component.parameters",
    "planning.auto": "component.auto",
    "report.drawing": "drawing.figure",
    "resemblance": "observations.cliques.resemblance",
    "sampling.clusters": "observations.measured.sampler",
    "sampling.dense": "observations.noise.sampler",
    "sampling.fractional": "observations.fractional.sampler",
    "sampling.settings": "observations.settings",
    "sampling.views": "hypergraphs.variations",
    "scoring.periods": "observations.periods.scores",
    **_into("", "results", "against_cliques doubtful_edges reconstruction"),
    **_into("", "system", "atomic fingerprints process workers"),
    **_into("decoding", "decoding.weighted", "counts partition prices propagation"),
    **_into("decoding", "decoding.weighted", "proposals search windows"),
    **_into("files", "files.tables", "doubts layout names numbers"),
    **_into("files", "files.tables", "separators spellings table"),
    **_into("files", "files.formats", "edge_lists gml hif hyperedge_lists"),
    **_into("files", "files.formats", "matrix_market pajek xml_graphs"),
    **_into("fitted", "training", "fitting validation"),
    **_into("hypergraphs", "observations.periods", "appearances recurrence side_by_side"),
    **_into("", "scoring", "metrics near_matches"),
    **_into("", "fitted", "model model_file"),
    **_into("models", "training", "checkpoints processes trainer"),
    **_into("report", "drawing", "outlines style text"),
}
"""Old modules, and the modules that they now are."""

CLASSES = {
    "features.attribute.AttributeFeatures": "observations.attributes.features",
    "features.confidence.ConfidenceFeatures": "observations.measured.features",
    "features.fraction.FractionFeatures": "observations.fractional.features",
    "features.history.HistoryFeatures": "observations.history.features",
    "features.node_count.NodeCountFeatures": "observations.node_counts.features",
    "features.pair.PairFeatures": "observations.noise.pair_features",
    "features.period.PeriodFeatures": "observations.periods.features",
    "features.repair.RepairFeatures": "observations.noise.features",
    "features.weight.WeightFeatures": "observations.counts.features",
    "sampling.settings.CandidateSettings": "observations.settings",
    "sampling.clusters.ClusterSampler": "observations.measured.sampler",
    "sampling.dense.DenseSampler": "observations.noise.sampler",
    "sampling.fractional.FractionalSampler": "observations.fractional.sampler",
    "sampling.widening.HistorySampler": "observations.history.past",
    "sampling.widening.RecurringSampler": "observations.periods.recurrence",
    "hypergraphs.past.Past": "observations.history.past",
    "observations.plain.Plain": "_compat.plain",
}
"""Stored classes by their full names in the last release, and the modules that now define them."""

FORMER = {
    f"<class 'shyre.{home}.{old.rpartition('.')[2]}'>": f"<class 'shyre.{old}'>"
    for old, home in CLASSES.items()
}


def _classes_of(package: str) -> dict[str, str]:
    moved = ((old.split("."), home) for old, home in CLASSES.items())
    return {name: f"{home}:{name}" for (top, _, name), home in moved if top == package}


NAMES = {
    "bundled": _from("_compat.fitted", "locate path_of"),
    "cli.learning": _from("cli.reconstructing", "reconstruct"),
    "cli.options": _from("_compat.cli", "check_inputs check_second_output"),
    "datamodules.base": {
        **_from("datamodules.graph", "GraphDataModule"),
        **_from("datamodules.table", "TableDataModule"),
    },
    "datamodules.blocks": _from("_compat.training_sets", "blocks"),
    "datamodules.training_set": {"Preparation": "observations:CandidateSettings"},
    "decoding": {"Beliefs": "decoding:ScoredCandidates"},
    "decoding.base": {"Beliefs": "decoding.base:ScoredCandidates"},
    "estimator": _from("one_call", "load_for reconstruct"),
    "features": _classes_of("features"),
    "features.count": {"node_counts": "features.count:node_table"},
    "files.formats.edge_lists": _from("_compat.files", "without_attribute_dicts"),
    "files.formats.gml": _from("_compat.files", "read_gml"),
    "files.formats.hyperedge_lists": _from("_compat.files", "read_triple triple_files")
    | _from("files.group_values", "COLUMNS column_of with_columns"),
    "files.tables.names": _from("_compat.files", "chosen_columns"),
    "files.formats.pajek": _from("_compat.files", "read_pajek read_two_mode_pajek"),
    "files.formats.xml_graphs": _from("_compat.files", "read_two_mode_xml read_xml_graph"),
    "files.input": {
        "Source": "files.input:Input",
        "open_source": "files.input:open_input",
        "shown": "files.input:quoted",
    },
    "files.listing": _from("files.collector", "Collector"),
    "fitted.known": _from("_compat.fitted", "including known_sets")
    | _from("errors", "KnownGroupError"),
    "fitted.model": {
        "Experience": "contracts.statistics:TrainingStatistics",
        **_from("_compat.fitted", "decode"),
    },
    "fitted.pretrained": _from("datasets.pretraining", "SOURCES")
    | _from("_compat.fitted", "locate path_of"),
    "hypergraphs.plausible": _from("observations.counts.checks", "contradiction"),
    "models.gnn": _from("_compat.layers", "CliqueContext EdgeCompetition"),
    "observations": _from("_compat.plain", "Plain"),
    "planning.start": _from("_compat.training", "starting_scorer"),
    "report.ranking": _from("_compat.report", "ranking_tables"),
    "report.scores": _from("_compat.report", "task_of"),
    "report.table": {"Cell": "report.table:Entry", "Table": "report.table:ReportTable"},
    "sampling": _classes_of("sampling"),
    "training.fitting": _from("_compat.training", "fit_model training_set"),
    "training.stages": _from("_compat.training", "train"),
    "view": _from("results.notebook", "summary_table"),
    "view.page": _from("results.notebook", "summary_table"),
}
"""By today's module: old names in it, and where each now is."""

PATCHES = {
    "component": "_compat.stored:patch_component",
    "contracts.statistics": "_compat.fitted:patch_statistics",
    "datamodules.batch": "_compat.heads:patch_batch",
    "datamodules.training_set": "_compat.training_set:patch",
    "decoding.weighted.program": "_compat.decoding:patch_program",
    "estimator": "_compat.stored:patch_reconstructor",
    "fitted.model": "_compat.fitted:patch_model",
    "fitted.model_file": "_compat.stored:patch_model_file",
    "models.head": "_compat.heads:patch_head",
    "observations": "_compat.plain:patch",
    "planning.plan": "_compat.training:patch_plan",
    "planning.start": "_compat.training:patch_start",
    "report.table": "_compat.report:patch_table",
    "training.checkpoints": "_compat.stored:patch_checkpoints",
    "training.stages": "_compat.training:patch_stages",
}
"""By today's module, the function that completes it once it has loaded."""

MEMBERS = {
    "beliefs": "scored",
    "believe": "score",
    "experience": "statistics",
    "lots": "holdout_keys",
    "lots_of": "holdout_keys_of",
    "predict_with_beliefs": "predict_with_candidates",
}
"""Old attributes and keyword arguments, which hold in the modules under ``WITH_OLD_MEMBERS``."""

WITH_OLD_MEMBERS = (
    "contracts.views",
    "datamodules",
    "decoding",
    "estimator",
    "fitted.model",
    "models",
)

STORED_CLASSES = {"Preparation": "CandidateSettings"}
"""Old names of the classes in model files."""

RELEASED_DEFAULTS = {
    "GNNHead": {
        "hidden": 48,
        "rounds": 2,
        "through_cliques": True,
        "dropout": 0.1,
        "weight_decay": 1.5,
        "batch_size": 2500,
    }
}
"""By head, the defaults that have changed since checkpoints had no marks."""
