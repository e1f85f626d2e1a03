"""What people call things, in English, Portuguese, Spanish and French.

Entries are written as `words` leaves them: in lower case, without accents or small words, and
with a hyphen between the words of a phrase.
"""

import re
import unicodedata
from functools import lru_cache


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


CUSTOMER = _set("""
    customer customers cust client clients cliente clientes store stores shop shops loja lojas
    tienda tiendas magasin magasins delivery deliveries entrega entregas livraison livraisons
    order orders pedido pedidos commande commandes""")
DEPOT = _set("""
    depot depots deposito depositos warehouse warehouses facility facilities hub hubs dc dcs cd cds
    armazem armazens galpao galpoes almacen almacenes bodega bodegas entrepot entrepots
    candidate candidates candidato candidatos candidat candidats instalacao instalacoes
    instalacion instalaciones plant plants distribution distribuicao distribucion""")
DISTANCE = _set("""
    distance distances distancia distancias dist distancier matrix matriz matrice od km kms""")
TIME = _set("time times duration durations minutes tempo tempos tiempo tiempos temps duree durees")
VEHICLE = _set("""
    vehicle vehicles truck trucks van vans fleet veiculo veiculos caminhao caminhoes frota
    vehiculo vehiculos camion camiones camions flota vehicule vehicules flotte""")
TOTAL = _set("total totals totais totales totaux subtotal sous-total sum soma suma somme")
AVERAGE = _set("average avg mean media promedio moyenne")
UNLIMITED = _set("""
    unlimited inf infinity infinite no-limit ilimitado ilimitada sem-limite sin-limite illimite
    illimitee sans-limite""")

# For each field, the headers that mean it. A better rank wins; a tie is refused.
FIELDS: dict[str, tuple[frozenset[str], ...]] = {
    "id": (
        _set("id identifier identificador identifiant"),
        _set("code codigo cod ref reference referencia"),
        _set("name nome nombre nom label libelle"),
        CUSTOMER | DEPOT | _set("site node local sitio lieu place point ponto punto"),
    ),
    "type": (_set("type tipo kind role"), _set("category categoria categorie class classe")),
    "x": (_set("x xcoord coordx easting abscisse"),),
    "y": (_set("y ycoord coordy northing ordonnee"),),
    "latitude": (_set("latitude latitud lat"),),
    "longitude": (_set("longitude longitud lon long lng"),),
    "position": (
        _set("""
            position location coordinates coordinate coords coord gps geometry wkt geolocation
            latlon latlng latlong lat-lon lat-lng lat-long latitude-longitude latitud-longitud
            lonlat lnglat lon-lat lng-lat long-lat longitude-latitude longitud-latitud
            coordenadas localizacao posicao ubicacion posicion coordonnees localisation"""),
    ),
    "demand": (
        _set("demand demands demanda demandas demande demandes"),
        _set("""
            quantity qty quantidade qtd qtde cantidad quantite qte weight peso poids
            volume volumen load carga procura"""),
    ),
    "capacity": (_set("capacity capacities cap capacidade capacidad capacite"),),
    "opening_cost": (
        _set("""
            opening-cost opening-costs open-cost fixed-cost fixed-costs setup-cost set-up-cost
            cost-opening cost-open openingcost fixedcost installation-cost
            custo-abertura custo-fixo custos-fixos custo-instalacao custo-implantacao
            costo-apertura coste-apertura costo-fijo coste-fijo costos-fijos costes-fijos
            cout-ouverture couts-ouverture cout-fixe couts-fixes cout-installation frais-fixes"""),
        _set("cost costs custo costo coste cout rent aluguel aluguer alquiler loyer"),
    ),
    "vehicles": (VEHICLE | _set("routes rotas rutas tournees"),),
    "from": (_set("from origin source start orig de origem origen desde origine depart"),),
    "to": (_set("to destination dest target end para destino a hasta hacia vers arrivee"),),
    "distance": (
        _set("distance distancia dist km kms kilometres kilometers miles mi metres meters m"),
        _set("cost custo costo coste cout length value valor valeur"),
    ),
}

_PERIOD_NAMES = {
    "day": "day daily dia diaria diario jour quotidienne journaliere",
    "week": "week weekly semana semanal semaine hebdomadaire",
    "month": "month monthly mes mensal mensual mois mensuel mensuelle",
    "year": "year yearly annual ano anual an annuel annuelle",
}
PERIODS = {name: period for period, names in _PERIOD_NAMES.items() for name in names.split()}

# Words that may stand beside a field's name without changing what it means.
QUALIFIERS = frozenset(PERIODS) | _set("""
    total totale average avg media
    site node location local point coord coordinate coordenada coordonnee pos position gps geo
    deg degrees decimal graus grados degres road storage armazenagem almacenamiento stockage""")
COUNTING = _set("""
    max maximum maximo maxima maximal maximale limit limite number num no nb n nombre numero
    count size available disponiveis disponibles qtd quantidade cantidad""")

# A column with one of these words may be an optional field under a name that is not listed.
HINTS = {
    "capacity": FIELDS["capacity"][0] - {"cap"},
    "opening_cost": FIELDS["opening_cost"][1] | _set("custos costos costes couts"),
}
# With one of these words it is something else.
EXCLUSIONS = {
    "capacity": VEHICLE,
    "opening_cost": VEHICLE
    | _set("""
        km mile kg t ton tonne unit unidade unidad unite unitario unitaire variable variavel
        route rota ruta hour hora heure handling transport transporte centre center centro"""),
}

_UNIT_NAMES = {
    "kg": "kg kgs kilos kilograms",
    "g": "g",
    "t": "t ton tons tonne tonnes toneladas",
    "lb": "lb lbs",
    "litres": "litres liters litros",
    "m3": "m3",
    "m2": "m2 sqm",
    "pallets": "pallets paletes palets palettes",
    "units": "units un pcs unidades unites",
    "boxes": "boxes cases crates caixas cajas caisses",
    "km": "km",
    "mi": "mi",
}
UNITS = {name: unit for unit, names in _UNIT_NAMES.items() for name in names.split()}
CURRENCIES = _set("eur usd brl gbp chf cad mxn ars clp cop euro euros reais pesos dollars r")
SCALES = _set("""
    k keur kusd meur 000 000s 1000 1000s x1000 thousand thousands mil milhares miles milliers
    million millions milhoes millones""")

_SMALL_WORDS = _set("of the per in de do da dos das del du des d l la le el em en por par")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split a name into plain words, whatever its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", text[:200].replace("º", " "))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    found = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare).casefold())
    return tuple(word for word in found if word not in _SMALL_WORDS) or tuple(found)


def phrase(text: str) -> str:
    """Return a name as this module lists it."""
    return "-".join(words(text))


def rank(header: str, field: str, qualifiers: frozenset[str] = CUSTOMER | DEPOT) -> int | None:
    """Return how well a header names a field, 0 being best, or None if it does not."""
    if EXCLUSIONS.get(field, frozenset()).intersection(words(header)):
        return None
    if (field, phrase(header)) == ("id", "nombre"):
        return 2  # Spanish for a name, though French for a count
    full = words(_BRACKETS.sub(" ", header)) or words(header)
    spare = _spare_words(field, qualifiers)
    # The field's own word may be a qualifier too, as in "location (GPS)" or "road km".
    core = "-".join(word for word in full if word not in spare)
    names = {core} if core else set(full) - (CUSTOMER | DEPOT) | set(full) & qualifiers
    return next((place for place, known in enumerate(FIELDS[field]) if names & known), None)


@lru_cache(maxsize=4096)
def is_known_header(text: str) -> bool:
    """Say whether a cell names any field."""
    named = any(map(str.isalpha, text[:60]))
    return named and any(rank(text, field) is not None for field in FIELDS)


@lru_cache
def _spare_words(field: str, qualifiers: frozenset[str]) -> frozenset[str]:
    if field == "id":
        return qualifiers | _set("site node location local point ponto punto")
    if field in ("from", "to"):
        return qualifiers | QUALIFIERS | FIELDS["id"][0] | FIELDS["id"][1] | FIELDS["id"][2]
    counting = COUNTING if field in ("capacity", "vehicles") else frozenset()
    return qualifiers | QUALIFIERS | CURRENCIES | UNITS.keys() | counting
