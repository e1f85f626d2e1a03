"""Every fact about a problem, declared once, on the record that owns it. Times are minutes.

A field's `headers` are all that tables need to read it. Each string is a rank, the best first, and
holds phrases in lower case, without accents or small words, with hyphens between their words.
`formats/tables/columns/naming.py` adds the translations of words such as cost, time and max.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

from lrp_aaa.problem.facts.fields import Field, Flag, declare, declared

Metric = Literal[
    "euclidean", "hundredths_up", "tenths", "tenths_down", "up", "nearest", "great_circle"
]

_CAPACITY = "capacity capacities cap capacidade capacidades capacidad capacite capacites"
_EARLIEST = """
    earliest early ready start begin from after not-before open opens opening open-from
    earliest-start window-min inicio inicial abre abertura apertura desde cedo mais-cedo temprano
    mas-temprano debut ouverture ouvre tot partir window-a window-lb window-lower hora-min
    hora-minima heure-min first-departure"""
_LATEST = """
    latest late due due-date deadline end finish to until before not-after close closes closing
    open-until open-to latest-start window-max fim final fecha fechamento fecho ate termino prazo
    mais-tarde fin cierre cierra hasta mas-tarde fermeture ferme tard avant jusqu by due-by
    cutoff cut-off window-b window-ub window-upper window-stop hora-max heure-max last-return"""
_PICKUP = """
    pickup pickups collect collection collections backhaul coleta coletas recolha recogida recogidas
    recoleccion collecte enlevement ramassage reprise"""


@dataclass(frozen=True)
class Customer:
    """A site that one vehicle visits.

    Attributes:
        id: Its name; by default its number from 1.
        position: (x, y), or (longitude, latitude) for the metric `great_circle`.
        demand: What it needs: one amount, or one for each load.
        service_time: How long a vehicle stays.
        earliest: When service may start. A vehicle that comes sooner waits.
        latest: When service must have started.
        pickup: What is collected there and taken to the depot: one amount, or one for each load.
        release: When its goods are ready at the depot, so that loading for its trip may begin.
        skip_cost: The price of leaving it out. By default it must be served.
        allowed_vehicles: The ids of the vehicle types that may serve it; by default any.
        allowed_depots: The same for depots.
    """

    id: str | None = None
    position: Sequence[float] | None = None
    demand: float | Sequence[float] = declare(
        Field(
            "demands",
            "demand",
            "load",
            0.0,
            textbook=True,
            headers=(
                "demand demands demanda demandas demande demandes",
                """quantity qty quantidade qtd qtde cantidad quantite qte weight peso poids volume
                volumen load carga procura""",
            ),
        )
    )
    service_time: float = declare(
        Field(
            "service_times",
            "service time",
            "minutes",
            0.0,
            needs_times=True,
            flag=Flag("--service-time", "MINUTES", "The time spent at each customer."),
            headers=(
                """service svc serv servico servicio atendimento atencion unloading unload descarga
                dechargement dwell stop-time stop-duration visit-time visit-duration
                handling-time drop-time parada-time visita-time arret-time visite-time
                onsite time-on sur-place permanencia""",
                "duration",
            ),
        )
    )
    earliest: float = declare(
        Field(
            "customer_earliest",
            "earliest time",
            "clock",
            0.0,
            needs_times=True,
            headers=(_EARLIEST,),
        )
    )
    latest: float = declare(
        Field("customer_latest", "latest time", "clock", inf, needs_times=True, headers=(_LATEST,))
    )
    pickup: float | Sequence[float] = declare(
        Field(
            "pickups",
            "pickup",
            "load",
            0.0,
            headers=(
                f"""{_PICKUP} pick-up pick-ups pickup-demand collected coletar recolher recoger
                collecter enlever""",
                """returns empties empties-collect return-unit return-quantity return-qty devolucao
                devolucoes devolucion devoluciones retours retorno-unit retour-unit""",
            ),
            hints=f"""{_PICKUP} pick-up return returns empty empties devolucao devolucion retour
                retorno""",
        )
    )
    release: float = declare(
        Field(
            "release_times",
            "release time",
            "clock",
            0.0,
            needs_times=True,
            headers=(
                """release released release-date goods-ready goods-available goods-available-from
                goods-ready-from goods-release ready-depot available-depot goods-ready-depot
                liberacao liberacion liberation mise-disposition mercadoria-pronta carga-pronta
                mercancia-lista carga-lista marchandise-prete mercadoria-disponivel
                mercancia-disponible marchandise-disponible disponibilidade-mercadoria
                disponibilidad-mercancia disponibilite-marchandise""",
            ),
            hints="""release released ready packed picked liberacao liberacion liberation pronto
                pronta listo pret prete disponibilidade disponibilidad disponibilite""",
        )
    )
    skip_cost: float = declare(
        Field(
            "skip_costs",
            "skip cost",
            "cost",
            inf,
            headers=(
                """skip-cost skipping-cost skip-penalty drop-penalty unserved-cost unserved-penalty
                not-serving-cost non-delivery-cost non-delivery-penalty lost-sale lost-sale-cost
                omissao-cost nao-atendimento-cost nao-atender-cost venda-perdida omision-cost
                omitir-cost no-servir-cost no-atender-cost no-entrega-cost venta-perdida
                omission-cost non-livraison-cost non-service-cost vente-perdue""",
                """carrier-cost courier-cost outsourcing-cost outsource-cost subcontract-cost
                subcontracting-cost subcontractor-cost third-party-cost 3pl-cost prize
                transportadora-cost transportadora-frete terceirizacao-cost terceiro-cost
                transportista-cost subcontratacion-cost transporteur-cost sous-traitance-cost""",
            ),
            hints="""skip optional not-served unserved penalty prize carrier courier outsource
                outsourcing subcontract opcional penalidade multa transportadora penalizacion
                transportista facultatif optionnel penalite transporteur""",
        )
    )
    allowed_vehicles: Sequence[str] | None = declare(
        Field(
            "allowed_vehicles",
            "allowed vehicles",
            "vehicles",
            headers=("allowed-vehicle",),
            hints="vehicle allowed access acesso acceso acces",
        )
    )
    allowed_depots: Sequence[str] | None = declare(
        Field(
            "allowed_depots",
            "allowed depots",
            "depots",
            headers=("allowed-depot",),
            hints="depot served-from served-by",
        )
    )


@dataclass(frozen=True)
class Depot:
    """A candidate site that routes may leave from.

    Attributes:
        id: Its name; by default its number from 1.
        position: (x, y), or (longitude, latitude) for the metric `great_circle`.
        opening_cost: What it costs if it is used.
        capacity: The most that it delivers, of the instance's `capacity_load`, and apart from
            that the most that it collects.
        vehicle_limit: The most routes that leave it.
        earliest: When routes may leave.
        latest: When routes must be back.
        handling_cost: The cost of each unit that it delivers or collects, of the instance's
            `handling_load`.
        investment: What opening it costs once. It gives a payback time, and is no part of the cost.
        size: Depots that share an id and differ in this are one site, of which at most one size
            opens. The instance calls such a depot "D1 (large)", and takes that as its id too.
    """

    id: str | None = None
    position: Sequence[float] | None = None
    opening_cost: float = declare(
        Field(
            "opening_costs",
            "opening cost",
            "cost",
            0.0,
            textbook=True,
            headers=(
                """opening-cost opening-costs open-cost fixed-cost fixed-costs setup-cost
                set-up-cost cost-opening cost-open openingcost fixedcost installation-cost
                custo-abertura custo-fixo custos-fixos custo-instalacao custo-implantacao
                costo-apertura coste-apertura costo-fijo coste-fijo costos-fijos costes-fijos
                cout-ouverture couts-ouverture cout-fixe couts-fixes cout-installation
                frais-fixes""",
                "cost costs custo costo coste cout rent aluguel aluguer alquiler loyer",
                "custos costos costes couts rental lease arriendo renta",
            ),
        )
    )
    capacity: float = declare(
        Field(
            "depot_capacities",
            "capacity",
            "load",
            inf,
            textbook=True,
            headers=(
                _CAPACITY,
                """storage throughput supply armazenagem armazenamento almacenamiento almacenaje
                stockage oferta""",
            ),
        )
    )
    vehicle_limit: float = declare(
        Field(
            "vehicle_limits",
            "vehicle limit",
            "count",
            inf,
            textbook=True,
            headers=(
                """vehicle vehicles truck trucks van vans fleet routes veiculo veiculos caminhao
                caminhoes frota rotas vehiculo vehiculos camion camiones camions flota rutas
                vehicule vehicules flotte tournees""",
            ),
        )
    )
    earliest: float = declare(
        Field(
            "depot_earliest", "opening time", "clock", 0.0, needs_times=True, headers=(_EARLIEST,)
        )
    )
    latest: float = declare(
        Field("depot_latest", "closing time", "clock", inf, needs_times=True, headers=(_LATEST,))
    )
    handling_cost: float = declare(
        Field(
            "handling_costs",
            "handling cost",
            "cost",
            0.0,
            headers=(
                """handling handling-cost manuseio manuseio-cost movimentacao-cost manipulacion-cost
                manejo-cost manutention manutention-cost throughput-cost processing-cost""",
                "variable-cost variavel-cost unit-cost",
            ),
        )
    )
    investment: float = declare(
        Field(
            "investments",
            "investment",
            "outlay",
            0.0,
            headers=(
                """investment investment-cost investimento investimento-cost inversion
                inversion-cost investissement investissement-cost capex capex-cost
                initial-investment-cost initial-investment one-off-investment-cost
                one-off-investment""",
            ),
            hints="investment investimento inversion investissement capex",
        )
    )
    size: str | None = declare(Field("depot_sizes", "size", "name"))


@dataclass(frozen=True)
class Plant:
    """Where the depots' goods come from. It has no limit, so each depot uses its cheapest.

    Attributes:
        id: Its name; by default its number from 1.
        position: As a depot's. The instance's `plant_distances` can stand for it.
        cost: The cost of moving one unit over one unit of distance. Like handling, it is paid on
            what a depot delivers and collects, of the instance's `handling_load`.
    """

    id: str | None = None
    position: Sequence[float] | None = None
    cost: float = 0.0


@dataclass(frozen=True)
class VehicleType:
    """Vehicles that are all alike. Each drives one route, of one or more trips from one depot.

    Attributes:
        id: Its name; by default its number from 1.
        capacity: The most that it carries: one amount, or one for each load.
        count: How many there are, over all depots.
        depot: The id of the only depot or site that it may leave from, if there is one.
        fixed_cost: The cost of using one.
        distance_cost: The cost of one unit of distance.
        hour_cost: The cost of an hour from leaving to returning, with service and waiting.
        max_duration: The longest time from leaving to returning.
        max_distance: The longest route.
        max_trips: How often it may set out from its depot; infinity for no limit.
        reload_time: The time at the depot between two trips.
        speed: The distance that it drives in an hour; by default the instance's. Beside a table
            of times it is a top speed.
        earliest: When it may leave, if that is after its depot opens.
        latest: When it must be back, if that is before its depot closes.
        co2: The grams that it emits over a unit of distance. They are reported, and cost nothing.
    """

    id: str | None = None
    capacity: float | Sequence[float] = declare(
        Field(
            "vehicle_capacity",
            "vehicle capacity",
            "load",
            unlimited=True,
            positive=True,
            flag=Flag("--vehicle-capacity", "Q", "What a vehicle carries. It overrides the files."),
            headers=(
                f"{_CAPACITY} payload load carga carga-util charge charge-utile max-unit",
                "unit",
            ),
            textbook=True,
        )
    )
    count: float = declare(
        Field(
            None,
            "vehicle count",
            "count",
            inf,
            headers=(
                """count available availability quantity qty how-many fleet-size quantidade qtd qtde
                disponiveis disponivel cantidad disponibles disponible quantite qte effectif""",
                "number num n nb numero nombre amount",
            ),
        )
    )
    depot: str | None = declare(
        Field(
            None,
            "home depot",
            "name",
            headers=(
                """depot home base home-base start-depot origin-depot garage garagem attache-depot
                rattachement-depot assigned-depot based stationed""",
                "start origin origem origen",
            ),
        )
    )
    fixed_cost: float = declare(
        Field(
            "vehicle_cost",
            "vehicle cost",
            "cost",
            0.0,
            flag=Flag("--vehicle-cost", "F", "The fixed cost of a route; 0 for tables."),
            headers=(
                """fixed-cost fixedcost fixo-cost fixos-cost fijo-cost fijos-cost fixe-cost
                fixes-cost route-cost trip-cost use-cost usage-cost dispatch-cost rota-cost
                viagem-cost ruta-cost viaje-cost tournee-cost activation-cost startup-cost""",
                "cost fixed rent hire rental aluguel alquiler",
            ),
            textbook=True,
        )
    )
    distance_cost: float = declare(
        Field(
            "distance_cost",
            "distance cost",
            "cost",
            1.0,
            flag=Flag("--distance-cost", "PER-UNIT", "The cost of a unit of distance, or 1."),
            headers=("distance-cost", "variable-cost variavel-cost fuel-distance-cost"),
            textbook=True,
        )
    )
    hour_cost: float = declare(
        Field(
            "hour_cost",
            "hour cost",
            "cost",
            0.0,
            needs_times=True,
            flag=Flag("--hour-cost", "C", "The cost of an hour of a route."),
            headers=(
                "time-cost duration-cost wage wages time-salario time-salaire time-pay time-valor",
            ),
        )
    )
    max_duration: float = declare(
        Field(
            "max_duration",
            "max duration",
            "minutes",
            inf,
            positive=True,
            needs_times=True,
            flag=Flag("--max-duration", "MINUTES", "The longest that a route may last."),
            headers=(
                """max-duration max-time shift shift-length working-time work-time workday
                route-duration jornada turno jornada-trabalho jornada-laboral trabalho-time
                trabajo-time travail-time travail-duration amplitude duty-time""",
                "duration",
            ),
        )
    )
    max_distance: float = declare(
        Field(
            "max_distance",
            "max distance",
            "distance",
            inf,
            positive=True,
            flag=Flag("--max-distance", "D", "The farthest that a route may go."),
            headers=(
                "max-distance max-length max-recorrido range autonomy autonomia autonomie alcance",
            ),
        )
    )
    max_trips: float = declare(
        Field(
            None,
            "max trips",
            "count",
            1.0,
            unlimited=True,
            positive=True,
            headers=("trips maxtrips max-trip rounds viagens viajes vueltas voyages rotations",),
            hints="""trips multi-trip multitrip reloads runs tours routes loads viagens viajes
                voyages rotations tournees""",
        )
    )
    reload_time: float = declare(
        Field(
            None,
            "reload time",
            "minutes",
            0.0,
            needs_times=True,
            headers=(
                """reload reloading turnaround refill between-trips recarga recarregamento
                entre-viagens entre-viajes rechargement entre-voyages""",
            ),
            hints="reload reloading loading carregamento carga-time chargement",
        )
    )
    speed: float | None = declare(
        Field(
            None,
            "vehicle speed",
            "speed",
            positive=True,
            needs_times=True,
            headers=("speed velocidade velocidad vitesse kmh kph mph",),
        )
    )
    earliest: float = declare(
        Field(
            None,
            "shift start",
            "clock",
            0.0,
            needs_times=True,
            headers=(
                """earliest start starts begin from not-before departure window-min inicio
                inicio-turno inicio-jornada saida salida desde mais-cedo mas-temprano debut
                debut-service depart tot""",
            ),
            hints="earliest inicio debut",
        )
    )
    latest: float = declare(
        Field(
            None,
            "shift end",
            "clock",
            inf,
            needs_times=True,
            headers=(
                """latest end ends finish until to not-after back-by return-by window-max fim
                fim-turno fim-jornada termino ate mais-tarde fin fin-turno fin-jornada hasta
                mas-tarde tard""",
            ),
            hints="latest",
        )
    )
    co2: float | None = declare(
        Field(
            None,
            "CO2",
            "emission",
            headers=(
                """co2-unit-distance co2e-unit-distance co2-emissions-unit-distance
                emissions-unit-distance emissoes-unit-distance emisiones-unit-distance
                gco2-distance""",
            ),
            hints="co2 co2e",
        )
    )

    @property
    def capacities(self) -> tuple[float, ...]:
        """The capacity for each load."""
        return tuple(self.capacity) if isinstance(self.capacity, Sequence) else (self.capacity,)


@dataclass(frozen=True)
class _Problem:
    """The facts that belong to no row. They are arguments and attributes of `Instance`."""

    metric: Metric = declare(
        Field(
            "metric",
            "metric",
            "name",
            "euclidean",
            flag=Flag("--metric", "RULE", "How positions become distances, such as nearest."),
            textbook=True,
        )
    )
    detour: float = declare(
        Field(
            "detour",
            "detour factor",
            "factor",
            1.0,
            flag=Flag("--detour", "FACTOR", "Multiply straight lines by this, such as 1.3."),
        )
    )
    speed: float | None = declare(
        Field(
            "speed",
            "speed",
            "speed",
            positive=True,
            flag=Flag("--speed", "PER-HOUR", "The distance driven in an hour."),
        )
    )
    must_open: tuple[str, ...] = declare(
        Field(
            "must_open",
            "depot to open",
            "depots",
            (),
            flag=Flag("--open", "DEPOT", "Open this depot, even if idle. Repeatable."),
            textbook=True,
        )
    )
    closed: tuple[str, ...] = declare(
        Field(
            "closed",
            "closed depot",
            "depots",
            (),
            flag=Flag("--close", "DEPOT", "Keep this depot closed. Repeatable."),
        )
    )
    min_depots: int | None = declare(
        Field(
            "min_depots",
            "minimum of open depots",
            "count",
            flag=Flag("--min-depots", "K", "Pay for at least K depots."),
        )
    )
    max_depots: int | None = declare(
        Field(
            "max_depots",
            "cap on open depots",
            "count",
            flag=Flag("--max-depots", "K", "Open at most K depots."),
            textbook=True,
        )
    )
    capacity_load: int = declare(Field("capacity_load", "load of the depots' capacity", "count", 0))
    handling_load: int = declare(Field("handling_load", "load of the handling cost", "count", 0))
    deliveries_first: bool = declare(
        Field("deliveries_first", "rule of deliveries first", "switch", False)
    )
    new_site_cost: float | None = declare(
        Field(
            "new_site_cost",
            "cost of a new site",
            "cost",
            flag=Flag("--new-site-cost", "C", "Let a depot open at any customer, at this cost."),
        )
    )
    plants: tuple[Plant, ...] = declare(Field("plants", "plants", "records", ()))
    orders: Any = declare(Field("orders", "orders by day", "records"))


CUSTOMER_FIELDS = declared(Customer, "customer")
DEPOT_FIELDS = declared(Depot, "depot")
VEHICLE_FIELDS = declared(VehicleType, "vehicle")
PROBLEM_FIELDS = declared(_Problem, "problem")
FIELDS = (*VEHICLE_FIELDS, *CUSTOMER_FIELDS, *DEPOT_FIELDS, *PROBLEM_FIELDS)
ONLY_REPORTED = ("investment", "co2")  # no plan depends on these
FLAGGED = {field.keyword: field for field in FIELDS if field.flag}
