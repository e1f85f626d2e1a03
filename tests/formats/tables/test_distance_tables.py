import pytest

from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import IDS, PLAIN, VEHICLE, read_sketch, square

SITES = {"customers.csv": "id,demand\nA,1\nB,1\n", "depots.csv": "id,capacity\nD,9\n"}
ONE_WAY = [[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]
BOTH_WAYS = [[0, 1.5, 2], [1.5, 0, 4], [2, 4, 0]]
SQUARE = ",D,A,B\nD,0,1.5,2\nA,3,0,4\nB,5,6,0\n"
LONG = "from,to,km\nD,A,1.5\nD,B,2\nA,D,3\nA,B,4\nB,D,5\nB,A,6\n"


@pytest.mark.parametrize(
    ("text", "matrix"),
    [
        (SQUARE, ONE_WAY),
        (LONG, ONE_WAY),
        (SQUARE.lower(), ONE_WAY),
        ("Road distances\n\n;;B;D;A\n;A;4;3;-\n;B;-;5;6\n;D;2;-;1,5\n\nFrom the atlas\n", ONE_WAY),
        (",D,A,B,Z\nD,9999,1.5,2,n/a\nA,3,9999,4,1\nZ,1,1,1,1\nB,5,6,9999,1\n", ONE_WAY),
        (",id,D,A,B\n0,D,0,1.5,2\n1,A,3,0,4\n2,B,5,6,0\n", ONE_WAY),
        ("to \\ from,D,A,B\nD,0,3,5\nA,1.5,0,6\nB,2,4,0\n", ONE_WAY),
        ("0,1.5,2\n3,0,4\n5,6,0\n", ONE_WAY),
        ("0;1,5;2\n3;0;4\n5;6;0\n", ONE_WAY),
        ("0.0e0 1.5e0 2.0e0\n3 0 4\n5 6 0\n", ONE_WAY),
        (",1.5,2\n3,,4\n5,6,\n", ONE_WAY),
        (",0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0\n", ONE_WAY),
        ("D,A,B\n0,1.5,2\n3,0,4\n5,6,0\n", ONE_WAY),
        (LONG.replace("from,to,km", "Origem,Destino,Distância (km)") + "A,A,0\nD,A,1.5\n", ONE_WAY),
        (LONG.replace("\n", ",7\n").replace("km,7", "km,minutes"), ONE_WAY),
        (",D,A,B\nD,0,1.5,2\nA,,0,4\nB,,,0\n", BOTH_WAYS),
        (",D,A,B\nD,0\nA,1.5,0\nB,2,4,0\n", BOTH_WAYS),
        ("from,to,km\nD,A,1.5\nB,D,2\nA,B,4\n", BOTH_WAYS),
    ],
)
def test_layouts(tables, text, matrix):
    assert tables(SITES | {"distances.csv": text}).instance.distances.tolist() == matrix


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG.replace("B,A,6\n", ""), "incomplete: the distance from B to A is missing"),
        (LONG + "B,A,7\n", "from B to A has two values"),
        (LONG.replace("A,B,4", "A,B,-4"), "row 5: the distance from A to B is negative"),
        (LONG.replace("1.5", "1,5"), "row 2: it has 4 cells"),
        (LONG.replace("1.5", "1.500"), "row 2: .*--decimal"),
        (LONG.replace("1.5", "1.5 km").replace("2", "2 mi"), "mix km, mi"),
        (LONG.replace("km", "minutes"), "--column distance=HEADER"),
        (SQUARE.replace("A", "Alpha"), "incomplete.*no site's id: 'Alpha'"),
        (SQUARE.replace("3,0,4", "3,0,n/a"), "row 3: the distance from A to B is 'n/a'"),
        (SQUARE.replace("B,5,6,0", "B,6,0"), "row 4: it has fewer cells"),
        (SQUARE + "B,5,7,0\n", "from B to A has two values"),
        (",D,A,B\nD,0,1.5,2\nA,0,0,4\nB,0,0,0\n", "half of the table is zeros"),
        ("0,1\n1,0\n", "no labels, and 2 columns for 3 sites"),
        ("0,1.5,2\n3,0,4\n", "2 rows for 3 columns"),
        (",1,2\n1,0,4\n2,6,0\n", "incomplete"),
        ("", "it is empty"),
    ],
)
def test_faults(tables, text, message):
    with pytest.raises(InputError, match=rf"distances\.csv.*{message}"):
        tables(SITES | {"distances.csv": text})


def test_an_id_of_both_a_depot_and_a_customer_is_refused(tables):
    files = SITES | {"depots.csv": "id,capacity\nA,9\n", "distances.csv": LONG.replace("D", "A")}
    with pytest.raises(InputError, match="'A' may mean a depot or a customer"):
        tables(files)


def test_a_matrix_without_labels_is_refused_if_the_ids_put_the_customers_first(tables):
    files = {"customers.csv": "id,demand\n1,1\n2,1\n", "depots.csv": "id,capacity\n3,9\n"}
    with pytest.raises(InputError, match="may start with the depots or"):
        tables(files | {"distances.csv": "0,1,2\n3,0,4\n5,6,0\n"})


def test_a_matrix_without_labels_follows_the_rows_of_a_single_table(tables):
    sites = "id,type,demand\nA,customer,1\nD,depot,\nB,customer,1\n"
    files = dict.fromkeys(SITES) | {"sites.csv": sites, "km.csv": "0,3,4\n1.5,0,2\n6,5,0\n"}
    assert tables(files).instance.distances.tolist() == ONE_WAY


def test_distances_override_positions_under_any_file_name_but_times_do_not(tables):
    placed = {"customers.csv": "id,x,y,demand\nA,1,1,1\nB,2,2,1\n", "depots.csv": "id,x,y\nD,0,0\n"}
    for text in (SQUARE, LONG):
        instance = tables(placed | {"roads.csv": text}).instance
        assert instance.distances.tolist() == ONE_WAY
        assert instance.positions is not None
    assert tables(placed | {"time matrix.csv": SQUARE}).instance.distances is None


def test_the_square_and_long_samples_agree_wherever_a_route_can_go(read, user_files):
    square, long = (read(user_files / f"matrix_{kind}").instance for kind in ("square", "long"))
    assert (square.distances[3:] == long.distances[3:]).all()
    assert (square.distances[:, 3:] == long.distances[:, 3:]).all()


def timed_by(tmp_path, header, cell):
    pairs = "|".join(f"{a},{b},{cell}" for a in IDS for b in IDS if a != b)
    return read_sketch(
        tmp_path,
        PLAIN | {"times": f"from,to,{header}|{pairs}", "vehicles": "id,capacity|van,45"},
        "",
    )


@pytest.mark.parametrize(
    ("header", "cell", "minutes", "warning"),
    [
        ("duration (mm:ss)", "72:30", 72.5, ""),
        ("duration", "0:45", 45, ""),
        ("duration", "12:30", 750, "taken as hours"),
        ("duration", "0.25", 0.25, "if they are hours"),
    ],
)
def test_the_unit_of_travel_times(tmp_path, header, cell, minutes, warning):
    instance = timed_by(tmp_path, header, cell)
    assert instance.times[0, 1] == minutes
    assert [warning in one for one in instance.warnings] == [True] * bool(warning)


def test_the_rush_hour_is_no_unit(tmp_path):
    files = PLAIN | {"times_rush_hour": square(), "vehicles": "id,capacity|van,45"}
    assert read_sketch(tmp_path, files, "").times[0, 1] == 11


def test_labels_that_count_the_sites_get_a_warning_if_they_are_other_sites_ids(tmp_path):
    files = {name: text.replace("|D", "|").replace("|C", "|1") for name, text in PLAIN.items()}
    counted = {"distances": square(list("123456"))}
    assert not read_sketch(tmp_path, files | counted).warnings
    files["customers"] = files["customers"].replace("|11,", "|4,")
    [warning] = read_sketch(tmp_path, files | counted).warnings
    assert "label 4 is then not the site with that id" in warning


def test_two_files_whose_paths_end_alike_are_both_read(tmp_path):
    for kind, text in ("km", square()), ("min", square().replace(",11,", ",99,")):
        (tmp_path / kind / "2024").mkdir(parents=True)
        (tmp_path / kind / "2024" / "m.csv").write_text(text.replace("|", "\n"))
    flags = f"{VEHICLE} --table distances=km/2024/m.csv --table times=min/2024/m.csv"
    instance = read_sketch(tmp_path, PLAIN, flags)
    assert (instance.distances[0, 1], instance.times[0, 1]) == (11, 99)
