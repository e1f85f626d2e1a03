"""What planners' tables hold. Each case changes one file of a small folder."""

import math

import pytest

from lrp_aaa.problem.errors import InputError

HEADER = "id,x,y,demand\n"
ROWS = "A,1,2,10\nB,3,4,20\n"
GLOBE = "id,lat,lon\nD,-17.5,-47.5\n"


def customers(text):
    return {"customers.csv": text}


def depots(text):
    return {"depots.csv": text}


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nid;x;y;demand\nA;1;2;10\nB;3;4;20\n",
        "id|x|y|demand\nA|1|2|10\nB|3|4|20\n",
        "id   x  y  demand\nA    1  2  10\nB    3  4  20\n",
        "Customers, March; all\n\n,,,,\n,ID, X ,Y,Demand (kg)\n,A,1,2,10\n,,,,\n,B,3,4,20\n",
        "Código do cliente;Coordenada X;Coordenada Y;Demanda semanal\nA;1,0;2,0;10\nB;3;4;20\n",
        "Nombre\tX\tY\tCantidad [cajas]\nA\t1\t2\t10\nB\t3\t4\t20\n",
        "Nom;Abscisse;Ordonnée;Quantité\nA;1;2;10\nB;3;4;20\n",
        "customerName,customerId,xCoord,yCoord,weight,demand\nu,A,1,2,7,10\nv,B,3,4,7,20\n",
        "depot id,customer,x,y,demand\nD1,A,1,2,10\nD1,B,3,4,20\n",
        "id,type,x,y,demand\nA,shop,1,2,10\nB,warehouse,3,4,20\n",
        "location,x,y,demand\nA,1,2,10\nB,3,4,20\n",
        ",x,y,demand\n" + ROWS,
        HEADER + ",km,km,(kg)\n" + ROWS,
        HEADER + '="A",1,2,10 kg\n\u200bB\xa0,3,4,20kg\n',
        HEADER + "A,1,2,10\n" + HEADER + "B,3,4,20\n",
        HEADER + "A,1,2,10,\nB,3,4,20,\n",
        'id,x,y,demand,note\nA,1,2,10,"gate 2,\nring first"\nB,3,4,20\n',
        HEADER + ROWS + "Total,,,30\n",
        HEADER + ROWS + "Grand Total,4,6,30\n",
        HEADER + ROWS + "TOTAL,0,0,30\n",
        HEADER + ROWS + ",,,30\n",
        HEADER + ROWS + ",,Total:,30\n",
        HEADER + ROWS + "Total of 2 shops,,,30\n",
        HEADER + ROWS + "Average,2,3,15\nSum,,,30\n",
        HEADER + "A,1,2,10\nSubtotal,,,10\nB,3,4,20\nSous-total,,,20\n",
        HEADER + ROWS + "\nFigures are for March only\n",
        HEADER + "# the north\n" + ROWS + "Source: the sales office\n",
        ("Entregas de março\r" + HEADER + ROWS).replace("\n", "\r").encode("mac_roman"),
    ],
)
def test_these_all_hold_the_same_two_customers(tables, text):
    instance = tables(customers(text)).instance
    assert instance.customer_ids == ("A", "B")
    assert instance.customer_positions.tolist() == [[1, 2], [3, 4]]
    assert instance.demands.tolist() == [10, 20]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (customers(HEADER + ROWS + "C,,,\n"), "row 4: the demand of customer C is missing"),
        (customers(HEADER + ROWS + "\nC\n"), "row 5: the demand of customer C is missing"),
        (customers(HEADER + ROWS + ",5,6,30\n"), "row 4: the customer's id is missing"),
        (customers(HEADER + ROWS + "#N/A,5,6,3\n"), "row 4: the customer's id is #N/A"),
        (customers(HEADER + "A,1,2,-3\n"), "row 2: the demand of customer A is negative"),
        (customers(HEADER + "A,1,5,2,5,10\n"), "row 2: it has 6 cells under a header of 4"),
        (customers("id,x,y,demand,note\nA,1,2,3,\nB,1,2,1,250,\n"), "row 3: it has 6 cells"),
        (customers('id,x,y,demand,note\nA,1,2,3,"big\nB,1,2,3,\nC,1,2,3,9"\n'), "row 2: a quot"),
        (customers("A,1,2,10\n" + HEADER + "B,3,4,20\n"), "row 1: this looks like a site"),
        (customers(HEADER + "A,1,2,2 t\nB,3,4,20 kg\n"), "mixes kg, t"),
        (customers("id,x,y,weight,volume\nA,1,2,3,4\n"), "'weight' or 'volume'.*demand=weight"),
        (customers("id,x,y,demand,Demand\nA,1,2,3,4\n"), "'demand' or 'Demand'"),
        (customers("id,x,y,lat,lon,demand\nA,1,2,3,4,5\n"), "two kinds of position"),
        (customers("id,x,demand\nA,1,2\n"), "--column y=HEADER"),
        (customers("id,demand\nA,1\n"), "no positions.*no table of distances"),
        (customers("id,lat,lon,demand\nA,1,2,3\n"), "depots.csv: it has x and y"),
        (customers("id,lat,lon,demand\nA,91,2,3\n"), "row 2: the latitude of customer A is imposs"),
        (customers("id,lat,lon,demand\nA,17 W,2,3\n"), "not a latitude"),
        (customers(HEADER), "no customers"),
        (customers(""), "customers.csv: found no header"),
        (depots("id,x,y,capacity\nD,1,2,90\nE,1,2,\n"), "row 3: the capacity .* missing"),
        (depots("id,x,y,trucks\nD,1,2,2.5\n"), "not a whole number"),
        (depots("id,x,y,cost of the lease\nD,1,2,900\n"), "may be the depots' opening cost"),
        (depots("id,x,y,spare capacity\nD,1,2,900\n"), "may be the depots' capacity"),
        (depots("id,x,y,Fixed cost (k€)\nD,1,2,9\n"), "thousands or millions"),
        (depots("id,x,y,cost\nD,1,2,$9\nE,1,2,9 €\n"), "mixes"),
        (
            customers("x,y,demand (kg)\n1,2,3\n") | depots("x,y,capacity (t)\n1,2,90\n"),
            "demand is in kg and the capacity in t",
        ),
        (
            customers("x,y,daily demand\n1,2,3\n") | depots("x,y,capacity per week\n1,2,90\n"),
            "demand is per day and the capacity per week",
        ),
        ({"depots.csv": None}, "found no depots"),
        (
            {"customers (1).csv": HEADER + ROWS},
            r"may be in customers.csv or in customers \(1\).csv",
        ),
        ({"distances.xls": b"\xd0\xcf\x11\xe0" + bytes(99)}, "distances.xls: .*save it as .xlsx"),
    ],
)
def test_faults_and_doubts_are_refused(tables, files, message):
    with pytest.raises(InputError, match=message):
        tables(files)


def test_a_customer_may_be_called_total(tables):
    text = HEADER + ROWS + "Total,5,6,30\nTotal Nord,7,8,9\n"
    assert tables(customers(text)).instance.customer_ids == ("A", "B", "Total", "Total Nord")


@pytest.mark.parametrize(
    ("text", "decimal", "cost"),
    [
        ("x;y;cost\n1;2;1.250\n", None, None),
        ("x;y;cost\n1;2;1.250\n", "point", 1.25),
        ("x;y;cost\n1;2;1.250\n", "comma", 1250),
        ("x;y;cost\n1;2;1.250\n1;2;980,5\n", None, 1250),
        ("x;y;cost\n1;2;1.250\n1;2;980.5\n", None, 1.25),
        ("x;y;cost\n1;2;1.250\n1;2;980.5\n1;2;980,5\n", None, None),
        ("x;y;cost\n1,5;2;1.250\n", None, 1250),
        ('x,y,cost\n1.5,2,"1,250"\n', None, 1250),
        ("x,y,cost\n1.5,2,1.255\n", None, 1.255),
        ("x,y,cost\n0.500,2.000,1.250\n", None, 1.25),
        ("x,y,cost\n1.5,2,1.250\n1.5,2,980\n", None, None),
        ("x;y;cost\n1,5;2;1,250\n", None, None),
    ],
)
def test_a_doubtful_number_is_settled_by_evidence_or_refused(tables, text, decimal, cost):
    if cost is None:
        with pytest.raises(InputError, match=r"depots\.csv, row 2: .*--decimal point"):
            tables(depots(text))
    else:
        assert tables(depots(text), decimal=decimal).instance.opening_costs[0] == cost


def test_degrees_pasted_from_a_map_say_nothing_of_the_decimal_mark(tables):
    with pytest.raises(InputError, match="--decimal"):
        tables({"depositos.csv": "lat;lon;custo\n-17.5;-47.5;1.255\n"}, base="excel_pt")


@pytest.mark.parametrize(
    "text",
    [
        "lng,lat,demand\n-47.75,-17.625,1\n",
        "latitud;longitud;demanda\n-17,625;-47,750;1\n",
        "lat;lon;demand\n17.625° S;47.75 W;1\n",
        "lat;lon;demand\n17°37'30\"S;47°45'O;1\n",
        'coordinates,demand\n"-17.625, -47.75",1\n',
        'GPS,demand\n"(-17.625,-47.75)",1\n',
        "Localização;Demanda\n-17,625, -47,75;1\n",
        "location;demand\n17°37'30.0\"S 47°45'00.0\"W;1\n",
        'lon/lat,demand\n"-47.75, -17.625",1\n',
        "geometry,demand\nPOINT (-47.75 -17.625),1\n",
    ],
)
def test_these_all_hold_the_same_place_on_the_globe(tables, text):
    instance = tables(customers(text) | depots(GLOBE)).instance
    assert instance.metric == "great_circle"
    assert instance.customer_positions.tolist() == [[-47.75, -17.625]]


def test_the_notes_give_away_a_lost_minus_sign(tables):
    source = tables(customers("id,lat,lon,demand\nA,17.5,-47.5,1\n") | depots(GLOBE))
    assert "most remote customer is A, 3,892 km" in "\n".join(source.notes)


def test_columns_about_vehicles_are_not_the_depots_own(tables):
    text = "x,y,vehicle capacity,cost per km,Capacity (per truck),Nº de veículos\n1,2,45,2,9,30\n"
    instance = tables(depots(text)).instance
    assert (*instance.depot_capacities, *instance.opening_costs) == (math.inf, 0)
    assert instance.vehicle_limits.tolist() == [30]


def test_a_limit_may_be_written_as_unlimited(tables):
    instance = tables(depots("x,y,max capacity\n1,2,unlimited\n1,2,5\n1,2,sem limite\n")).instance
    assert instance.depot_capacities.tolist() == [math.inf, 5, math.inf]


def test_column_options_choose_for_one_table_or_go_without(tables):
    files = customers("id,shop no,a,b,kg,demand\n1,S9,1,2,3,4\n") | depots("id,b,a,cost\nD,5,6,7\n")
    columns = {"customers.id": "Shop No", "x": "a", "y": "b", "demand": "kg", "opening-cost": ""}
    instance = tables(files, columns=columns).instance
    assert (instance.customer_ids, instance.depot_ids) == (("S9",), ("D",))
    assert instance.positions.tolist() == [[6, 5], [1, 2]]
    assert (*instance.demands, *instance.opening_costs) == (3, 0)


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"capacity": "size"}, "no table .* has 'size'"), ({"girth": "x"}, "unknown field")],
)
def test_a_mistyped_column_option_is_refused(tables, columns, message):
    with pytest.raises(InputError, match=message):
        tables({}, columns=columns)


def test_the_notes_say_what_was_understood(tables):
    files = customers("x;y;peso;observação\n1;2;3;a\n".encode("cp1252")) | {"map.png": b"\0"}
    notes = "\n".join(tables(files).notes)
    for part in ("demand = 'peso'", "ignored 'observação'", "ids are 1, 2", "1252", "map.png"):
        assert part in notes


def test_lock_files_results_and_other_tables_are_left_alone(tables):
    clutter = {
        "~$customers.xlsx": b"\x07owner\0\0",
        "._customers.csv": b"\0\5\x16\7",
        "routes.csv": "route,depot,stop,customer,demand,x,y\n1,D1,1,C1,10,1,2\n",
        "vehicles.csv": "id,capacity,cost\nV1,45,30\n",
        "customer notes.txt": "Call first.\n",
    }
    assert tables(clutter).instance.fingerprint == tables({}).instance.fingerprint


@pytest.mark.parametrize("names", [("march.csv", "sites.tsv"), ("Clients.TXT", "Entrepôts.txt")])
def test_tables_are_told_by_their_names_or_their_columns(tables, names):
    texts = HEADER + ROWS, "id\tx\ty\tcapacity\tcost\n1\t5\t6\t90\t7\n2\t5\t6\t90\t7\n"
    source = tables(customers(None) | depots(None) | dict(zip(names, texts, strict=True)))
    assert (source.instance.customer_ids, source.instance.depot_ids) == (("A", "B"), ("1", "2"))


def test_one_table_names_a_type_that_it_does_not_know(tmp_path, read):
    path = tmp_path / "sites.csv"
    path.write_text("tipo,x,y,demand\ncliente,1,2,3\nDepósito,1,2,0\nfábrica,1,2,3\n", "utf-8")
    with pytest.raises(InputError, match="row 4: the type is 'fábrica'"):
        read(path)


def test_one_column_may_serve_for_demand_and_capacity_if_told(tmp_path, read):
    path = tmp_path / "sites.csv"
    path.write_text("type,x,y,quantity\ncustomer,1,2,3\ndepot,1,2,90\n")
    with pytest.raises(InputError, match="--column capacity=quantity"):
        read(path)
    instance = read(path, columns={"capacity": "quantity"}).instance
    assert (*instance.demands, *instance.depot_capacities) == (3, 90)
