"""A campaign from start to end: new or resumed, on this machine or on a cluster."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lrp_aaa import version
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.runner.campaign.planning import extend, plan_to_follow
from lrp_aaa.runner.campaign.results import write_results
from lrp_aaa.runner.workers.dispatch import Dispatcher, log
from lrp_aaa.runner.workers.pools import PoolRunner
from lrp_aaa.store.atomic import remove_leftovers
from lrp_aaa.store.campaign import (
    CampaignPlan,
    StoredCampaign,
    instance_file,
    read_campaign,
    read_plan,
    write_plan,
)
from lrp_aaa.store.folder import CAMPAIGN_FILE, CAMPAIGN_INSTANCES
from lrp_aaa.store.hdf5 import read_instance, write_instance
from lrp_aaa.store.lock import locked
from lrp_aaa.store.settings import Limits


class CampaignRunner(PoolRunner):
    """How campaigns are made."""

    def bench(
        self, folder: Path, plan: CampaignPlan, instances: Iterable[Instance]
    ) -> StoredCampaign:
        """Make a campaign, or carry on with the same campaign if `folder` holds it."""
        instances = list(instances)
        plan_to_follow(folder, plan)  # a folder that is refused is not even locked
        with locked(folder):
            plan = plan_to_follow(folder, plan)
            _keep_instances(folder, plan, instances)
            return self._carry_out(folder, plan, {one.name: one.roads for one in instances})

    def resume(self, folder: Path, limits: Limits | None = None) -> StoredCampaign:
        """Carry on with a stored campaign, under a new budget if `limits` are given."""
        read_plan(folder)  # a folder that is refused is not even locked
        with locked(folder):
            plan = read_plan(folder) if limits is None else extend(read_campaign(folder), limits)
            return self._carry_out(folder, plan, {})

    def _carry_out(
        self, folder: Path, plan: CampaignPlan, roads: Mapping[str, Any]
    ) -> StoredCampaign:
        workers = sum(self.client.nthreads().values()) if self.client else self.workers
        write_plan(folder, replace(plan, workers=workers))
        campaign = read_campaign(folder)
        warning = write_results(folder, campaign.runs)
        unfinished = [run for run in campaign.runs if not run.summary.finished]
        if not unfinished:
            if warning:
                self.observer.warn(warning)
            return campaign
        log(folder, f"lrp-aaa {version.__version__}: {len(unfinished)} runs to make")
        self.observer.campaign_began(campaign)
        runs = [replace(run, roads=roads.get(run.instance)) for run in campaign.runs]
        writer = partial(write_results, folder)
        dispatcher = Dispatcher(folder, runs, self.stop, self.observer, writer)
        names = dict.fromkeys(run.algorithm for run in unfinished)
        uses = ((name, instance) for instance in stored_instances(folder) for name in names)
        try:
            with self.open_pool(min(workers, len(unfinished)), uses) as pool:
                dispatcher.dispatch(pool)
        except BaseException as error:
            log(folder, f"ended early: {error}")
            with suppress(OSError, InputError):  # catch up with what the workers saved
                write_results(folder, read_campaign(folder).runs)
            raise
        log(folder, "ended")
        return replace(campaign, runs=dispatcher.runs)


def stored_instances(folder: Path) -> Iterator[Instance]:
    """Give a campaign's instances. One that cannot be read is left to fail in its own runs."""
    for path in dict.fromkeys(instance_file(folder, one) for one in read_plan(folder).series):
        with suppress(InputError, FileNotFoundError):
            yield read_instance(path)


def _keep_instances(folder: Path, plan: CampaignPlan, instances: Iterable[Instance]) -> None:
    """Copy the instances in before the plan, so that a plan never lacks them."""
    (folder / CAMPAIGN_INSTANCES).mkdir(exist_ok=True)
    remove_leftovers(folder / CAMPAIGN_INSTANCES)
    paths = {series.instance: instance_file(folder, series) for series in plan.series}
    planned = (folder / CAMPAIGN_FILE).exists()
    for instance in instances:
        if not (planned and paths[instance.name].exists()):
            write_instance(paths[instance.name], instance)
