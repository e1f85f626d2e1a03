"""A run's settings, machine and result in words."""

from collections.abc import Mapping

from lrp_aaa.catalogue.entries import entry_named, gap_percent, is_record
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, duration_text, gap_text
from lrp_aaa.render.plan_tables import daily_cost
from lrp_aaa.store.reader import StoredRun
from lrp_aaa.store.settings import budget_text

RACING_NOTE = (
    "Costs are for the mean day. A colony that has routes for only some of the days is not "
    "feasible. Its cost lacks the other days, so medians leave it out."
)
_MACHINE = ("processor", "cores", "system")


def describe_run(run: StoredRun) -> dict[str, str]:
    """Return the facts of a run by their headings."""
    instance, settings, summary = run.instance, run.settings, run.summary
    sites = f"{counted(instance.n_customers, 'customer')}, {counted(instance.n_depots, 'depot')}"
    sites += f", {counted(len(instance.days), 'day')}" * bool(instance.days)
    return {
        "Instance": f"{instance.name} ({sites})",
        "Algorithm": f"{settings.algorithm}, seed {settings.seed}",
        "Parameters": params_text(settings.params),
        "Budget": budget_text(settings.limits),
        "Status": f"{run.status}, after {counted(run.last_iteration, 'iteration')}, "
        f"{counted(summary.evaluations, 'evaluation')} and {duration_text(summary.seconds)}",
        **_interruptions(run),
        "Best cost": _result_text(run),
        "Machine": machine_text(run.versions),
        "Versions": versions_text(run.versions),
    }


def depots_text(instance: Instance, opened: tuple[int, ...]) -> str:
    """Name the open depots or, where that is far shorter, the closed ones."""
    closed = [name for depot, name in enumerate(instance.depot_ids) if depot not in opened]
    if len(opened) < 2 * len(closed) + 6:
        return ", ".join(instance.depot_ids[depot] for depot in opened)
    return f"all but {', '.join(closed)}" if closed else "all"


def params_text(params: Mapping[str, object]) -> str:
    """List parameters as --param takes them."""
    return ", ".join(f"{name}={_value_text(value)}" for name, value in params.items())


def machine_text(versions: Mapping[str, object]) -> str:
    """Describe the machine that a run noted."""
    processor, cores, system = (versions.get(name, "unknown") for name in _MACHINE)
    return f"{processor}, {cores} {'core' if cores == 1 else 'cores'}, {system}"


def versions_text(versions: Mapping[str, object]) -> str:
    """List the software that a run noted."""
    return ", ".join(f"{name} {value}" for name, value in versions.items() if name not in _MACHINE)


def _interruptions(run: StoredRun) -> dict[str, str]:
    """Return what makes a run unlike one that went from its start to its end, if anything does."""
    earlier = [budget_text(extension.limits) for extension in run.log.extensions]
    restarts = [
        f"iteration {stage.first_iteration}, by lrp-aaa {stage.version}"
        for stage in run.log.stages
        if stage.from_plans
    ]
    facts = {
        "Extended from": earlier,
        "Restarted at": restarts,
        "Lost": [f"iterations {first} to {last}" for first, last in run.lost_iterations],
    }
    return {heading: "; ".join(texts) for heading, texts in facts.items() if texts}


def _value_text(value: object) -> str:
    if value is None:
        return "derived"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _result_text(run: StoredRun) -> str:
    cost, best_known = run.summary.cost, run.settings.best_known
    if cost is None:
        return "no feasible plan was found"
    found = run.summary.seconds_to_best or 0
    text = f"{daily_cost(run.instance, cost)}, found after {duration_text(found)}"
    if best_known:
        gap = gap_text(gap_percent(cost, best_known))
        text += f"; gap {gap} to the best known, {cost_text(best_known)}"
    entry = entry_named(run.settings.catalogue_name or "")
    return f"{text}: a new best-known solution" if entry and is_record(cost, entry) else text
