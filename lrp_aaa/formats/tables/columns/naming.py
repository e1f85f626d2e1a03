"""Which field a header names. The header words are declared in `problem/facts/records.py`."""

import re
from functools import lru_cache

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.units import AREAS, currency_of, period_of
from lrp_aaa.formats.tables.vocabulary import CUSTOMER, DEPOT, VEHICLE, phrase, word_set, words
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS, DEPOT_FIELDS, VEHICLE_FIELDS

_OWNED = {"customers": CUSTOMER_FIELDS, "depots": DEPOT_FIELDS, "vehicles": VEHICLE_FIELDS}
DECLARED: dict[str, dict[str, Field]] = {
    role: {field.name: field for field in fields if field.headers}
    for role, fields in _OWNED.items()
}
_OF_SITES = DECLARED["depots"] | DECLARED["customers"]
ENDS = ("earliest", "latest")
_OWNERS = {"customers": CUSTOMER, "depots": DEPOT, "vehicles": VEHICLE}
_OWNERS["plants"] = known.PLANT
DECLARED["plants"] = {}

# The columns that are no declared fields. A better rank wins; a tie is refused.
_LAYOUT: dict[str, tuple[str, ...]] = {
    "id": (
        "id identifier identificador identifiant",
        "code codigo cod ref reference referencia",
        "name nome nombre nom label libelle",
        " ".join(CUSTOMER | DEPOT) + " site node local sitio lieu place point ponto punto",
    ),
    "type": ("type tipo kind role", "category categoria categorie class classe"),
    "x": ("x xcoord coordx easting abscisse",),
    "y": ("y ycoord coordy northing ordonnee",),
    "latitude": ("latitude latitud lat",),
    "longitude": ("longitude longitud lon long lng",),
    "position": (
        """position location coordinates coordinate coords coord gps geometry wkt geolocation
        latlon latlng latlong lat-lon lat-lng lat-long latitude-longitude latitud-longitud
        lonlat lnglat lon-lat lng-lat long-lat longitude-latitude longitud-latitud
        coordenadas localizacao posicao ubicacion posicion coordonnees localisation""",
    ),
    "window": (
        "window time opening open business working receiving funcionamento ouverture atencion",
    ),
    "from": ("from origin source start orig de origem origen desde origine depart", "i src"),
    "to": ("to destination dest target end para destino a hasta hacia vers arrivee", "j dst"),
    "distance": (
        "distance distancia dist km kms kilometres kilometers miles mi metres meters m",
        "cost custo costo coste cout length value valor valeur",
        "distances distancias",
    ),
    "time": ("time duration",),
    "size": (
        "size sizes tamanho porte tamano talla taille",
        "option variant opcao opcion",
    ),
    "rate": (),
    "day": (),
    "status": (
        """active enabled available availability operational usable ativo activo actif disponivel
        disponible operativo""",
        "status state condition estado situacao situacion statut etat",
    ),
    "must_open": (" ".join(sorted(known.KEPT_OPEN)),),
    "closed": (" ".join(sorted(known.SWITCHED_OFF)),),
    "unused": (),
}
STATES = ("status", "must_open", "closed")
SUMMED = {
    name
    for own in DECLARED.values()
    for name, field in own.items()
    if field.unit in ("cost", "outlay") or (field.unit == "minutes" and field.default == 0)
}
FIELDS = tuple(dict.fromkeys([*_LAYOUT, *_OF_SITES, *DECLARED["vehicles"], "vehicle_capacity"]))
_TEXTBOOK = [name for name, field in _OF_SITES.items() if field.textbook]
_LATER = ("window", "time", "size", "rate", "day", *STATES, "unused")
_PLAIN = (*(name for name in _LAYOUT if name not in _LATER), *_TEXTBOOK)

# With one of these words, a header names something else.
EXCLUSIONS = {
    "capacity": VEHICLE,
    "opening_cost": VEHICLE
    | known.UNITS.keys()
    | word_set("""
    mile unit unidade unidad unite unitario unitaire variable variavel route rota ruta hour hora
    heure handling transport transporte centre center centro sq square"""),
}

_STOCK = known.LOAD_UNITS | {*known.MEASURES, "stock", "estoque", "demand", "demanda", "demande"}
_OF_GOODS = CUSTOMER | word_set("gross net bruto brut liquido neto")
_DUE = word_set("""
    due ship shipping shipment dispatch route visit service planned requested scheduled envio
    despacho expedicao expedition reparto visita visite tournee""")
_FILLERS = word_set("at au plus")
_START = word_set("start starting home base origin inicio inicial origem origen salida depart")
_SHIFT = "shift turno jornada available availability disponibilidade disponibilidad disponibilite"
# Words that stand for one another in the headers of hours and vehicles.
_SYNONYMS = {
    word: meaning
    for meaning, group in {
        "unit": {*known.LOAD_UNITS, *known.MEASURES, "unidade", "unidad", "unite", "unitario"},
        "distance": {*known.LENGTH_UNITS, "distance", "distancia", "dist", "mileage"},
        "time": {*known.TIME, *known.TIME_UNITS, "horaria", "horarios", "horaires", "hh", "mm"},
        "duration": known.DURATION,
        "window": known.WINDOW,
        "cost": known.COST | known.CURRENCIES,
        "max": known.MAXIMUM,
        "depot": DEPOT,
    }.items()
    for word in group
}
_NAMING_WORDS = dict.fromkeys(VEHICLE, "vehicle") | dict.fromkeys(known.ALLOWED, "allowed")
# What may stand beside a listed phrase: by the field's name, else by what it measures.
_BESIDE = {
    "minutes": "time duration max route tour driver driving rota ruta tournee",
    "clock": """time window service arrival shift chegada llegada arrivee atendimento servico
        deliver entregar livrer receiving recebimento available hhmm a""",
    "window": "time window service atendimento",
    "distance": "distance max route trip rota ruta tournee battery driving",
    "load": "unit max capacity load carga cargo space util utile",
    "customer load": """unit load carga amount quantity qty quantidade qtd cantidad quantite qte
        a to""",
    "vehicles": "type types tipo tipos id ids",
    "depots": "id ids",
    "count": "max number num no n nb nombre numero available disponivel disponiveis disponibles",
    "name": "depot id code name home",
    "handling_cost": "unit 100",
    "fixed_cost": "trip viagem viaje voyage route rota ruta tournee use",
    "distance_cost": "variable variavel unit travel running transport 100",
    "hour_cost": "time cost unit driver labour labor motorista conductor chauffeur",
    "speed": "distance time moyenne kmh kph mph",
    "size": "class name unit",
    **dict.fromkeys(STATES, "is flag current status"),
    "time": "time duration travel driving drive trip viagem viaje trajet parcours percurso value",
}
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")


def field_of(name: str, role: str) -> Field | None:
    """Return the declared field of this name in a role's table, if there is one."""
    return DECLARED.get(role, _OF_SITES).get(name)


@lru_cache(maxsize=2**14)
def rank(header: str, field: str, role: str = "sites") -> int | None:
    """Return how well a header names a field in a role's table, 0 being best, or None."""
    if field in _BY_RULE:
        return _BY_RULE[field](header)
    declared = field_of(field, role)
    ranks = declared.headers if declared else _LAYOUT.get(field, ())
    owners = _OWNERS.get(role, CUSTOMER | DEPOT)
    if field in _PLAIN and not (declared and declared.owner == "vehicle"):
        return _rank_by_phrase(header, field, ranks, owners)
    if (role, field) == ("vehicles", "window"):
        ranks = (*ranks, _SHIFT)
    keys = (field, f"{declared.owner} {declared.unit}", declared.unit) if declared else (field,)
    beside = set(next((_BESIDE[key] for key in keys if key in _BESIDE), "").split())
    if role != "customers" and role in _OWNERS and field in ENDS:
        beside |= {"departure", "dispatch", "return"}
    said = _meanings(header, owners, field)
    # A phrase may hold a word that otherwise says nothing, as "delivery fee" does.
    present = said | set(map(_meaning, (owners | known.QUALIFIERS).intersection(words(header))))
    for place, phrases in enumerate(ranks):
        for listed in phrases.split():
            wanted = set(map(_meaning, listed.split("-")))
            if listed.endswith("-min") and "min" not in words(_BRACKETS.sub(" ", header))[-1:]:
                continue
            if listed.startswith(("hora-", "heure-")) and listed.split("-")[0] not in words(header):
                continue  # these are times of day, while "time" may be a duration
            if wanted <= present and said <= wanted | beside:
                return place
    return None


@lru_cache(maxsize=4096)
def is_bare_load(header: str) -> bool:
    """Say whether a header is a mere unit or measure, as "kg" and "gross weight" are."""
    plain = " ".join(word for word in words(header) if word not in _OF_GOODS)
    return 1 in (rank(header, "capacity", "vehicles"), rank(plain, "capacity", "vehicles"))


@lru_cache(maxsize=4096)
def is_known_header(text: str, role: str = "sites") -> bool:
    """Say whether a cell names any field of the textbook problem, or of a table of vehicles."""
    named = any(map(str.isalpha, text[:60]))
    fields = ("id", "type", *DECLARED[role]) if role == "vehicles" else _PLAIN
    fields += ("rate",) * (role == "plants")
    return named and any(rank(text, field, role) is not None for field in fields)


def mentions(header: str, phrases: str) -> bool:
    """Say whether a header has the words of one of these phrases, among any others."""
    said = {*words(header), *map(_meaning, words(header))}
    return any(said.issuperset(listed.split("-")) for listed in phrases.split())


def not_modelled(header: str) -> str:
    """Return what a header seems to name that no plan keeps to, if anything."""
    return next((what for what, text in known.NOT_MODELLED.items() if mentions(header, text)), "")


def spoken(field: str, role: str = "sites") -> str:
    """Return a field's name for a sentence."""
    name = field.split()[0]
    declared = field_of(name, role)
    return declared.label if declared and role != "vehicles" else name.replace("_", " ")


def _rank_as_day(header: str) -> int | None:
    """Put the day of delivery before a mere date, and that before the day of ordering."""
    said = set(words(header))
    rest = said - known.DAY - word_set("week semana semaine time hora heure name id number no")
    if not (said & known.DAY or "datetime" in said or "timestamp" in said):
        return None
    ranks = (known.DELIVERY | _DUE, word_set("datetime timestamp"), known.ORDER)
    fitting = (at for at, own in enumerate(ranks) if rest & own and rest <= own | known.ORDER)
    return next(fitting, None if rest else 1)


def _rank_as_rate(header: str) -> int | None:
    """Know a plant's cost for each unit of load and of distance."""
    said = set(map(_meaning, words(header)))
    is_price = "cost" in said or currency_of(header)
    return 0 if is_price and {"unit", "distance"} <= said else None


_BY_RULE = {"day": _rank_as_day, "rate": _rank_as_rate}


def _rank_by_phrase(
    header: str, field: str, ranks: tuple[str, ...], owners: frozenset[str]
) -> int | None:
    """Match a header's words in their order, but for units, periods and the like."""
    if EXCLUSIONS.get(field, frozenset()).intersection(words(header)):
        return None
    if (field, phrase(header)) == ("id", "nombre"):
        return 2  # Spanish for a name, though French for a count
    full = words(re.sub(r"\bp\.a\b", "pa", _BRACKETS.sub(" ", header))) or words(header)
    spare = _spare_words(field, owners)
    # The field's own word may be a qualifier too, as in "location (GPS)" or "road km".
    core = "-".join(word for word in full if word not in spare)
    names = {core} if core else set(full) - (CUSTOMER | DEPOT) | set(full) & owners
    if field == "id" and owners is known.PLANT and set(full) <= owners:
        return len(ranks)
    place = next((at for at, listed in enumerate(ranks) if names & set(listed.split())), None)
    rest = set(words(header)) - owners - known.QUALIFIERS - known.MAXIMUM
    if field == "capacity" and known.MAXIMUM.intersection(full) and rest and rest <= _STOCK:
        place = 1 if place is None else place  # such as "max kg" and "stock limit"
    is_area = any(known.UNITS.get(word) in AREAS for word in words(header))
    return None if place and field == "capacity" and is_area else place


@lru_cache
def _spare_words(field: str, owners: frozenset[str]) -> frozenset[str]:
    if field == "id":
        return owners | word_set("site node location local point ponto punto")
    if field in ("from", "to"):
        return owners | known.QUALIFIERS | frozenset(" ".join(_LAYOUT["id"][:3]).split())
    more = known.COUNTING if field in ("capacity", "vehicle_limit") else frozenset()
    if owners is DEPOT and field in ("latitude", "longitude", "x", "y", "position"):
        more = _START
    if field == "distance":
        more = frozenset(known.LENGTH_UNITS) | {"travel", "driving"}
    return owners | known.QUALIFIERS | known.CURRENCIES | known.UNITS.keys() | more


def _meaning(word: str) -> str:
    return _SYNONYMS.get(word) or _NAMING_WORDS.get(word, word)


def _meanings(header: str, owners: frozenset[str], field: str) -> set[str]:
    """Return a header's words in any order, each synonym as one word. Brackets give only units."""
    outside = words(_BRACKETS.sub(" ", header))
    said = {word for word in words(header) if word in outside or word in _SYNONYMS}
    if field == "count" and said and said <= owners and said != {"vehicle"}:
        return {"count"} if any(word.endswith("s") for word in said) else set()
    if field == "count" and said & owners and said & known.COUNTING >= said - owners != set():
        return {"count"}
    if field == "count" and said & {"units", "unidades"}:
        return said - owners - {"units", "unidades"}
    meanings = set(map(_meaning, said - owners - known.QUALIFIERS - _FILLERS))
    if field.startswith("max_") and period_of(header) == "day":  # as in "hours per day"
        meanings.add("max")
    is_price = currency_of(header) or re.match("p[eoa]r[ _]", header, re.IGNORECASE)
    return meanings | {"cost"} if is_price else meanings
