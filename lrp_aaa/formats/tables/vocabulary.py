"""What people call things, in English, Portuguese, Spanish and French.

Entries are written as `words` leaves them: in lower case, without accents or small words, and
with a hyphen between the words of a phrase.
"""

import re
import unicodedata
from functools import lru_cache


def word_set(text: str) -> frozenset[str]:
    """Return the entries of a list that is written as text."""
    return frozenset(text.split())


def _by_name(names: dict[str, str]) -> dict[str, str]:
    return {name: meaning for meaning, text in names.items() for name in text.split()}


CUSTOMER = word_set("""
    customer customers cust client clients cliente clientes store stores shop shops loja lojas
    tienda tiendas magasin magasins delivery deliveries entrega entregas livraison livraisons
    order orders pedido pedidos commande commandes""")
DEPOT = word_set("""
    depot depots deposito depositos warehouse warehouses facility facilities hub hubs dc dcs cd cds
    armazem armazens galpao galpoes almacen almacenes bodega bodegas entrepot entrepots
    candidate candidates candidato candidatos candidat candidats instalacao instalacoes
    instalacion instalaciones plant plants distribution distribuicao distribucion deposit deposits
    depo""")
PLANT = word_set("""
    plant plants factory factories supplier suppliers manufacturer manufacturers fabrica fabricas
    planta plantas fornecedor fornecedores proveedor proveedores usine usines fournisseur
    fournisseurs""")
DAY = word_set("date day weekday data dia fecha jour")
ORDER = word_set(
    "order orders pedido pedidos encomenda encomendas orden ordenes commande commandes"
)
DELIVERY = word_set("delivery deliveries entrega entregas livraison livraisons")
PICKUP = word_set("""
    pickup pickups pick-up pick-ups collection collections collect backhaul return returns coleta
    coletas recolha retirada devolucao recogida recoleccion devolucion collecte enlevement
    ramassage retour""")
OUTWARD = DELIVERY | word_set("d del drop dropoff drop-off deliver outbound unload unloading")
ALLOWED = word_set("""
    allowed permitted eligible compatible compatibles accepted authorised authorized permitido
    permitidos permitidas autorizado autorizados admitido admitidos compativeis autorise autorises
    autorisees permis admis""")
TRIP = word_set("trip viagem viaje voyage rotation")
ID = word_set("id code codigo cod ref name nome nombre nom label no number num index idx")
SITE = word_set("""
    site sites node nodes location locations place places point points local locais locales ponto
    pontos punto puntos sitio sitios lieu lieux nodo nodos noeud noeuds center centers centre
    centres centro centros ubicaciones emplacements""")
DISTANCE = word_set("""
    distance distances distancia distancias dist distancier matrix matriz matrice od km kms""")
DURATION = word_set("duration durations duracao duracoes duracion duraciones duree durees")
TIME = DURATION | word_set("time times minutes tempo tempos tiempo tiempos temps")
WINDOW = word_set("""
    window windows tw timewindow slot janela janelas ventana ventanas franja fenetre fenetres
    creneau plage""")
COST = word_set("""
    cost costs custo custos costo costos coste costes cout couts frais price rate fee preco precio
    prix tarif tarifa taux""")
MAXIMUM = word_set("max maximum maximo maxima maximal maximale maxi limit limite")
VEHICLE = word_set("""
    vehicle vehicles truck trucks van vans fleet veiculo veiculos caminhao caminhoes frota
    vehiculo vehiculos camion camiones camions flota vehicule vehicules flotte lorry lorries
    viatura viaturas veh""")
TOTAL = word_set("total totals totais totales totaux subtotal sous-total sum soma suma somme")
AVERAGE = word_set("average avg mean media promedio moyenne")
UNLIMITED = word_set("""
    unlimited inf infinity infinite no-limit ilimitado ilimitada sem-limite sin-limite illimite
    illimitee sans-limite""")

ADDRESS = word_set("""
    address addresses addr street city town state country region zip zipcode postcode postal
    endereco rua cidade municipio bairro estado uf cep morada direccion calle ciudad provincia cp
    adresse rue ville commune pays pais""")
YES = word_set("yes y true x sim s si oui vrai verdadeiro verdadero")
YES_OR_NO = YES | word_set("no n false nao non faux falso")
SWITCHED_OFF = word_set("""
    cancelled canceled inactive deleted unavailable maintenance cancelado cancelada inativo
    manutencao inactivo mantenimiento annule annulee inactif inativa inactiva closed shut disabled
    excluded decommissioned retired sold scrapped broken broken-down breakdown repair repairs
    mothballed
    workshop off off-road out-service out-use not-available not-active not-use suspended fechado
    encerrado desativado indisponivel avariado fora-servico oficina cerrado desactivado averiado
    no-disponible fuera-servicio baja taller ferme desactive indisponible hors-service panne""")
SWITCHED_ON = word_set("""
    active available enabled open operational operating ok service use existing current candidate
    potential proposed planned new optional owned leased idle ready ativo ativa aberto disponivel
    existente candidato activo activa abierto disponible operativo actif ouvert existant
    candidat transit route on-road on-route running""")
KEPT_OPEN = word_set("""
    must-open must-stay-open must-be-open must-remain-open must-keep keep keep-open stay-open
    mandatory required compulsory forced force-open forced-open fixed-open obrigatorio obrigatoria
    manter manter-aberto deve-abrir obligatorio obligatoria mantener mantener-abierto debe-abrir
    obligatoire doit-rester-ouvert doit-ouvrir""")
REMARKS = word_set("note notes comment comments obs remarks")
NO_ROAD = word_set("""
    inf infinity infinite infinito infini unreachable no-road no-route no-path impossible
    inacessivel inalcancavel sem-rota sem-estrada sem-ligacao inaccesible inalcanzable sin-ruta
    sin-camino inaccessible pas-route sans-route""")
# What a column may hold that no plan keeps to, and the phrases that give it away.
NOT_MODELLED = {
    "drivers' breaks": """break breaks lunch rest-time pausa pausas descanso almoco almuerzo pause
        pauses repos dejeuner""",
    "a second window": """window-2 window2 tw2 second-window segunda-window deuxieme-window
        earliest-2 earliest2 latest-2 latest2 open-2 open2 opens-2 close-2 close2 closes-2 start-2
        end-2 from-2 to-2 abre-2 fecha-2 cierra-2 ouverture-2 fermeture-2 afternoon-window
        afternoon-open afternoon-close reopen reopens""",
    "how often to visit": """frequency freq frequencia frecuencia frequence periodicity
        periodicidade periodicidad periodicite visits visitas visites deliveries-week
        entregas-semana livraisons-semaine""",
    "goods that go from one customer to another": """pickup-index delivery-index pickup-id
        pickup-from pickup-address pickup-location pickup-lat pickup-latitude pickup-x paired
        sibling precedence predecessor coleta-endereco recogida-direccion enlevement-adresse""",
    "times that change during the day": """rush peak-time peak-speed congestion traffic-time
        traffic-factor pico-time punta-time pointe-time""",
}

_PERIOD_NAMES = {
    "day": """day daily dia diaria diario diarias diarios jour quotidien quotidienne journalier
        journaliere journaliers quotidiens""",
    "week": "week weekly wk semana semanal semanais semanales semaine hebdomadaire hebdomadaires",
    "month": """month monthly mo mth pcm mes mensal mensais mensual mensuales mois mensuel mensuelle
        mensuels""",
    "quarter": "quarter quarterly trimestre trimestral trimestriel",
    "year": """year yearly yr annual annualised annualized annually annum pa ano anual anuais
        anuales an annee annuel annuelle annuels""",
}
PERIODS = _by_name(_PERIOD_NAMES)
_WEEKDAYS = """monday mon segunda seg lunes lun lundi; tuesday tue tues terca ter martes mar mardi;
    wednesday wed quarta qua miercoles mie mercredi mer; thursday thu thur thurs quinta qui jueves
    jue jeudi jeu; friday fri sexta sex viernes vie vendredi ven; saturday sat sabado sab samedi
    sam; sunday sun domingo dom dimanche dim"""
_MONTHS = """january jan janeiro enero ene janvier janv; february feb fevereiro fev febrero fevrier
    fevr; march mar marco marzo mars; april apr abril abr avril avr; may maio mai mayo; june jun
    junho junio juin; july jul julho julio juillet juil; august aug agosto ago aout; september sep
    sept setembro set septiembre septembre; october oct outubro out octubre octobre; november nov
    novembro noviembre novembre; december dec dezembro dez diciembre dic decembre"""
WEEKDAYS, MONTHS = (
    {name: number for number, names in enumerate(text.split(";"), 1) for name in names.split()}
    for text in (_WEEKDAYS, _MONTHS)
)

# Words that may stand beside a field's name without changing what it means.
QUALIFIERS = frozenset(PERIODS) | word_set("""
    total totale average avg media
    site node location local point coord coordinate coordenada coordonnee pos position gps geo
    deg degrees decimal graus grados degres road storage armazenagem almacenamiento stockage""")
COUNTING = MAXIMUM | word_set("""
    number num no nb n nombre numero count size available disponiveis disponibles qtd quantidade
    cantidad""")

_UNIT_NAMES = {
    "kg": "kg kgs kilo kilos kilograms quilos",
    "g": "g grams",
    "t": "t ton tons tonne tonnes tonelada toneladas",
    "lb": "lb lbs",
    "litres": "litre litres liter liters litro litros",
    "m3": "m3 cbm",
    "ft3": "ft3 cuft",
    "m2": "m2 sqm",
    "ft2": "ft2 sqft",
    "pallets": "pallet pallets palete paletes palet palets palette palettes",
    "units": "units un pcs unidades unites",
    "boxes": "box boxes case cases crate crates caixa caixas caja cajas caisse caisses",
    "parcels": "parcel parcels packages pacotes paquetes bultos colis",
    "km": "km",
    "mi": "mi",
}
_TIME_UNIT_NAMES = {
    "s": "s sec secs second seconds seg segundo segundos seconde secondes",
    "min": "min mins mn minute minutes minuto minutos",
    "h": "h hr hrs hour hours hourly hora horas heure heures horaire horario",
}
_LENGTH_NAMES = {
    "m": "m metre metres meter meters metro metros",
    "km": """km kms kilometre kilometres kilometer kilometers quilometro quilometros kilometro
        kilometros kilometrique kilometrage quilometragem kilometraje""",
    "mi": "mi mile miles milha milhas milla millas",
}
_MEASURE_NAMES = {
    "weight": "weight mass peso poids masse",
    "volume": "volume vol volumen cube cubagem",
}
UNITS, TIME_UNITS, LENGTH_UNITS, MEASURES = map(
    _by_name, (_UNIT_NAMES, _TIME_UNIT_NAMES, _LENGTH_NAMES, _MEASURE_NAMES)
)
CURRENCIES = word_set("eur usd brl gbp chf cad mxn ars clp cop euro euros reais pesos dollars r")
LOAD_UNITS = frozenset(n for n, unit in UNITS.items() if unit not in ("km", "mi", "m2", "ft2"))
SCALES = word_set("""
    k keur kusd meur 000 000s 1000 1000s x1000 thousand thousands mil milhares miles milliers
    million millions milhoes millones""")

_SMALL_WORDS = word_set("of the per in de do da dos das del du des d l la le el em en por par")
# Words that are run together, and units of several words.
_RESPELT = [
    (re.compile(pattern), spelling)
    for pattern, spelling in {
        r"\btw(?:[01]|(2))? ?(start|end|open|close|early|late|from|to|min|max)\b": r"tw \1 \2",
        r"\b(ready|due|service|open|close|start|end|travel|max)(times?|date)\b": r"\1 \2",
        r"\b(max|shift)(km|hours|duration|distance)\b": r"\1 \2",
        r"\b(time|distance)(matrix|windows)\b": r"\1 \2",
        r"\b100(km|kg)\b": r"100 \1",
        r"\b(t|ton|tonne|kg)km\b": r"\1 km",
        r"\b(cubic|cu) (m|met(re|er)s?)\b|\bmetr[oe]s? (cubicos?|cubes?)\b": "m3",
        r"\b(square|sq) (m|met(re|er)s?)\b|\bmetr[oe]s? ([cq]uadrados?|carres?)\b": "m2",
    }.items()
]
_POSSESSIVE = re.compile(r"(?<=\w)['\u2019][sS]\b")
_ANY_RESPELT = re.compile("|".join(pattern.pattern for pattern, _ in _RESPELT))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split a name into plain words, whatever its case, accents and punctuation."""
    bare = unicodedata.normalize("NFKD", text[:200].replace("º", " "))
    bare = _POSSESSIVE.sub("", bare)  # or its s would mean seconds
    if not bare.isascii():
        bare = "".join(letter for letter in bare if not unicodedata.combining(letter))
    found = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare).casefold())
    if _ANY_RESPELT.search(text := " ".join(found)):
        for pattern, spelling in _RESPELT:
            text = pattern.sub(spelling, text)
        found = text.split()
    return tuple(word for word in found if word not in _SMALL_WORDS) or tuple(found)


def phrase(text: str) -> str:
    """Return a name as this module lists it."""
    return "-".join(words(text))
