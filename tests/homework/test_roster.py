"""Class lists in many shapes and encodings, and when two names are the same."""

import unicodedata

import pytest

from antiquiz import InputError
from antiquiz.homework.names import name_key
from antiquiz.homework.roster.roster import MAX_STUDENTS, read_roster
from tests.helpers import SAVED_AS

CLASS = ["Marie Curie", "Erwin Schrödinger", "Louis de Broglie"]
SHAPES = {
    "bare list": "Marie Curie\nErwin Schrödinger\n\nLouis de Broglie\n",
    "bare list, last names first": "Curie, Marie\nSchrödinger, Erwin\nde Broglie, Louis\n",
    "bare list under a title": "Physics 101\n\nMarie Curie\nErwin Schrödinger\nLouis de Broglie\n",
    "numbered list": "1. Marie Curie\n2. Erwin Schrödinger\n10) Louis de Broglie\n",
    "list in groups": "Group A\nMarie Curie\nErwin Schrödinger\n\nGroup B\nLouis de Broglie\n",
    "a title block with Name in it": (
        "Name,Physics 101\nTerm,Fall\n\n"
        "First name,Last name\nMarie,Curie\nErwin,Schrödinger\nLouis,de Broglie\n"
    ),
    "a footer and a stray quote": (
        'Name,ID\n"Marie Curie,1\nErwin Schrödinger,2\nLouis de Broglie,3\n,\nTotal: 3,\n'
    ),
    "a stray quote in another cell, and a space after a quote": (
        'Name,ID,Section\n"Curie, Marie",1,"A\n"Schrödinger, Erwin" ,2,A\n"de Broglie, Louis",3,A\n'
    ),
    "staff among them": (
        "Name,Role\nMax Born,Teacher\nMarie Curie,Student\nErwin Schrödinger,\nLouis de Broglie,\n"
    ),
    "three parts": (
        "Voornaam;Tussenvoegsel;Achternaam\nMarie;;Curie\nErwin;;Schrödinger\nLouis;de;Broglie\n"
    ),
    "one column": "Name\nMarie  Curie \nErwin Schrödinger\nLouis de Broglie\n",
    "comma": (
        "ID,Student Name,Group\n1,Marie Curie,A\n,,\n2,Erwin Schrödinger,A\n3,Louis de Broglie,B\n"
    ),
    "semicolon and a title": (
        "Quantum course;;\n;;\n"
        "Nachname;Vorname;Note\nCurie;Marie;1,0\nSchrödinger;Erwin;\nde Broglie;Louis;\n"
    ),
    "tab": "First name\tLast name\nMarie\tCurie\nErwin\tSchrödinger\nLouis\tde Broglie\n",
    "excel's sep line": "sep=;\nName;No\nMarie Curie;1\nErwin Schrödinger;2\nLouis de Broglie;3\n",
    "canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)\n"
        ",,,,,Manual Posting\n"
        "    Points Possible,,,,,10\n"
        '"Curie, Marie",1,,mc,A,\n'
        '"Schrödinger, Erwin",2,,es,A,\n'
        '"de Broglie, Louis",3,,lb,A,\n'
        '"Student, Test",9,,t,A,\n'
    ),
    "moodle": (
        '"First name","Last name","ID number",Institution,"Email address"\n'
        "Marie,Curie,,,mc@example.org\n"
        "Erwin,Schrödinger,,,es@example.org\n"
        'Louis,"de Broglie",,,lb@example.org\n'
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(content, warn=lambda _: None, **options):
        if isinstance(content, str):
            content = content.encode()
        path = tmp_path / "class.csv"
        path.write_bytes(content)
        return [student.name for student in read_roster(path, warn, **options).students]

    return read


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_and_encoding_gives_the_same_class(read, shape, way):
    assert read(SAVED_AS[way](SHAPES[shape])) == CLASS


@pytest.mark.parametrize(
    "content, words",
    [
        ("Name\nMax Born\nMAX  born\n", "lines 2 and 3 .* add an initial"),
        ("Name,Student\nMax Born,Niels Bohr\n", '"Name" and "Student" could each hold the names'),
        ("1,Max Born,A\n2,Niels Bohr,B\n", "no header says which"),
        ("Mondays\n\nMax Born\nNiels Bohr\n", "could be a title or a student"),
        ("Name,Group\nBorn, Max,A\n", "more cells than the header"),
        ("Name\n\n", "no students"),
        ("Max Born\nNiels Bohr\nPaul Dirac\nName\nLise Meitner\n", "line 4 is a heading"),
        ("Name,Seat,Name,Seat\nMax Born,1,Niels Bohr,2\n", "two columns are headed"),
        ("Marie Curie, Max Born", "one student or two"),
        ("Max Born <mb@example.org>; Niels Bohr <nb@example.org>", "several columns"),
        ("Лев Ландау".encode("cp1251"), "give its --encoding"),
        (b"PK\x03\x04\x14\0", "Save As and then CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save As and then CSV"),
        ("Name\n" + "".join(f"No {n}\n" for n in range(MAX_STUDENTS + 5)), "limit is 5,000"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_ambiguous_or_unusable_is_named(read, content, words):
    with pytest.raises(InputError, match=f"class.csv: .*{words}"):
        read(content)


def test_the_teacher_can_name_the_column(read):
    assert read("Name,Student\nMax Born,Niels Bohr\n", column="student") == ["Niels Bohr"]


def test_the_teacher_can_name_the_encoding(read):
    content = "Name\nMaria Skłodowska\n".encode("cp1250")
    assert read(content, encoding="cp1250") == ["Maria Skłodowska"]


def test_an_initial_or_a_number_tells_two_students_apart(read):
    assert read("Name\nWilliam Bragg\nWilliam L. Bragg\nWilliam Bragg 2\n")[2] == "William Bragg 2"


def test_a_guessed_encoding_and_a_title_each_get_a_warning(read):
    warnings = []
    read(SHAPES["bare list under a title"].encode("cp1252"), warnings.append)
    assert "cp1252" in warnings[0]
    assert "taken as a title" in warnings[1]


def test_each_line_that_is_left_out_gets_a_warning(read):
    warnings = []
    assert read("Max Born\nName\nNiels Bohr\nAverage\n", warnings.append) == ["Niels Bohr"]
    assert "Max Born" in warnings[0]
    assert "Average" in warnings[1]


@pytest.mark.parametrize(
    "form",
    [
        "ERWIN  SCHRÖDINGER ",
        unicodedata.normalize("NFD", "erwin schrödinger"),
        "Schrödinger, Erwin",
    ],
)
def test_case_spacing_and_unicode_form_do_not_matter(form):
    assert name_key(form) == name_key("Erwin\xa0Schrödinger")


def test_accents_matter():
    assert name_key("Erwin\xa0Schrödinger") != name_key("Erwin Schrodinger")
