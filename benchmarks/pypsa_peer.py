"""Clears in PyPSA what the benchmark clears in Windfall, and prints the cost and the nodal prices as JSON.

    pypsa_peer.py network FOLDER                      a folder that PyPSA exported
    pypsa_peer.py study FOLDER START HOURS HORIZON    a folder from `windfall import rts-gmlc`, without commitment
"""

import functools
import json
import logging
import pathlib
import sys

import pandas as pd
import pypsa
import yaml

LOST_LOAD = 4000
SOLVER = {"io_api": "direct", "include_objective_constant": False, "solver_options": {"output_flag": False}}


class Study:
    """The tables of an imported study, over some of its hours."""

    def __init__(self, folder, hours):
        self.folder = folder
        self.hours = hours

    def rows(self, table):
        path = self.folder / f"{table}.csv"
        if not path.exists():
            return []
        records = pd.read_csv(path, dtype=str, keep_default_na=False).to_dict("records")
        return [{key: cell for key, cell in record.items() if cell} for record in records]

    @functools.cache
    def series(self, file):
        return pd.read_csv(self.folder / file, index_col=0, parse_dates=True).reindex(self.hours)

    def by_hour(self, cell):
        if not cell.startswith("{"):
            return pd.Series(float(cell), self.hours)
        source = yaml.safe_load(cell)
        return self.series(source["file"])[source["column"]] * float(source.get("scale", 1))


def steps_of(unit):
    """Each step's MW, as its cell states them, and its price."""
    if "capacity" in unit:
        return [(unit["capacity"], float(unit.get("price", 0)))]
    count = sum(key.startswith("step") and key.endswith("_quantity") for key in unit)
    return [(unit[f"step{step}_quantity"], float(unit[f"step{step}_price"])) for step in range(1, count + 1)]


def add_ramped_bus(network, unit):
    """PyPSA limits the ramp of one generator, so a unit's steps feed a link that has the limit. Returns the steps' bus."""
    if "ramp_up" not in unit:
        return unit["bus"]
    capacity = sum(float(quantity) for quantity, _ in steps_of(unit))
    up, down = float(unit["ramp_up"]) / capacity, float(unit["ramp_down"]) / capacity
    if min(up, down) >= 1:
        return unit["bus"]
    network.add("Bus", unit["id"])
    network.add("Link", unit["id"], bus0=unit["id"], bus1=unit["bus"], p_nom=capacity, ramp_limit_up=up, ramp_limit_down=down)
    return unit["id"]


def add_supply(network, study):
    offers = {}
    for unit in study.rows("conventional"):
        bus = add_ramped_bus(network, unit)
        for step, (quantity, price) in enumerate(steps_of(unit)):
            offers[f"{unit['id']}/{step}"] = (bus, quantity, price)
    for farm in study.rows("wind"):
        offers[farm["id"]] = (farm["bus"], farm["forecast"], 0.0)
    for load in study.rows("demand"):
        offers[f"{load['id']}/unserved"] = (load["bus"], load["quantity"], LOST_LOAD)

    buses, quantities, prices = zip(*offers.values())
    available = pd.DataFrame(dict(zip(offers, map(study.by_hour, quantities))))
    network.add("Generator", list(offers), bus=list(buses), p_nom=1, p_max_pu=available, marginal_cost=list(prices))


def add_store(network, study, store):
    power = float(store["power"])
    network.add(
        "StorageUnit",
        store["id"],
        bus=store["bus"],
        p_nom=power,
        p_min_pu=-float(store.get("charge_power", power)) / power,
        max_hours=float(store["energy"]) / power,
        efficiency_store=float(store.get("charge_efficiency", 1)),
        efficiency_dispatch=float(store.get("discharge_efficiency", 1)),
        state_of_charge_initial=float(store["initial_level"]),
        inflow=study.by_hour(store.get("inflow", "0")),
    )


def network_of(study):
    network = pypsa.Network(snapshots=study.hours)
    network.add("Bus", [bus["id"] for bus in study.rows("buses")])
    lines = pd.DataFrame(study.rows("lines")).set_index("id").astype({"reactance": float, "capacity": float})
    network.add("Line", lines.index, bus0=lines["from"], bus1=lines["to"], x=lines["reactance"], s_nom=lines["capacity"])
    loads = study.rows("demand")
    wanted = pd.DataFrame({load["id"]: study.by_hour(load["quantity"]) for load in loads})
    network.add("Load", wanted.columns, bus=[load["bus"] for load in loads], p_set=wanted)
    add_supply(network, study)
    for store in study.rows("storage"):
        add_store(network, study, store)
    return network


def solve(network, hours, constrain=None):
    status, condition = network.optimize(hours, extra_functionality=constrain, **SOLVER)
    if status != "ok":
        sys.exit(f"PyPSA ended with '{condition}' from {hours[0]}")
    return network.objective


def solve_by_horizon(network, horizon):
    """As in Windfall, each horizon starts where the last ended, and leaves at least the study's first levels."""
    first_levels = network.storage_units["state_of_charge_initial"].copy()

    def refill(network, hours):
        for store, level in first_levels.items():
            left = network.model["StorageUnit-state_of_charge"].loc[hours[-1], store]
            network.model.add_constraints(left >= level, name=f"refill {store}")

    cost = 0
    for start in range(0, len(network.snapshots), horizon):
        hours = network.snapshots[start : start + horizon]
        cost += solve(network, hours, refill)
        for store in first_levels.index:
            network.storage_units.loc[store, "state_of_charge_initial"] = network.storage_units_t.state_of_charge.loc[hours[-1], store]
    return cost


def main(kind, folder, start=None, hours=None, horizon=None):
    logging.disable(logging.WARNING)
    if kind == "network":
        network = pypsa.Network(folder)
        cost = solve(network, network.snapshots)
    else:
        network = network_of(Study(pathlib.Path(folder), pd.date_range(start, periods=int(hours), freq="h")))
        cost = solve_by_horizon(network, int(horizon))
    print(json.dumps({"version": pypsa.__version__, "cost": cost, "prices": network.buses_t.marginal_price.to_dict("list")}))


if __name__ == "__main__":
    main(*sys.argv[1:])
