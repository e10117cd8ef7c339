"""The exports of learning platforms, and class lists that only their cells can explain.

All names are placeholders.
"""

import pytest

from antiquiz import InputError
from antiquiz.homework.names import loose_key
from antiquiz.homework.roster.roster import MAX_STUDENTS, read_roster

CLASS = ["Ada Alpha", "Ben Bravo", "Cleo Cedar"]


def table(top, row, bottom=""):
    """A class list with a row for each of CLASS, made from a pattern."""
    rows = []
    for n, name in enumerate(CLASS, 1):
        first, last = name.split()
        login = first.lower()
        rows.append(row.format(f=first, l=last, n=n, u=login, e=f"{login}@example.edu") + "\n")
    return (top + "\n" if top else "") + "".join(rows) + bottom


CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section,Week 3 (9001)"
CANVAS_ROW = '"{l}, {f}",100{n},00500{n},{u},PHYS 1,'
TEAMS_ROW = "{f} {l}\t9:00\t10:00\t1h\t{e}\t{e}\tAttendee"
TEAMS_TOP = (
    "1. Summary\nMeeting title\tQM\nAttended participants\t4\nStart time\t1/1/26, 9:00:00 AM\n\n"
    "2. Participants\n"
    "Name\tFirst Join\tLast Leave\tIn-Meeting Duration\tEmail\tParticipant ID (UPN)\tRole\n"
    "Lee Lecturer\t9:00\t10:00\t1h\tl@example.edu\tl@example.edu\tOrganizer"
)
TEAMS_LOG = table(
    "\n3. In-Meeting Activities\nName\tJoin Time\tLeave Time\tDuration\tEmail\tRole\n"
    "Lee Lecturer\t9:00\t10:00\t1h\tl@example.edu\tOrganizer",
    "{f} {l}\t9:00\t10:00\t1h\t{e}\tAttendee",
)
GITHUB = '"identifier","github_username","github_id","name"\n'

# Each with Ada's IDs, and the number of warnings.
EXPORTS = {
    "canvas": (
        table(f"{CANVAS}\n,,,,,Manual Posting\n    Points Possible,,,,,8.00", CANVAS_ROW),
        ("1001", "005001", "ada"),
        0,
    ),
    "canvas in another language": (
        table(f"{CANVAS}\n    Mögliche Punkte,,,,,8.00", CANVAS_ROW),
        ("1001", "005001", "ada"),
        1,
    ),
    "one column in German": (table("Vollständiger Name", "{f} {l}"), (), 0),
    "github classroom": (
        GITHUB
        + '"Ada Alpha","","",""\n"Ben Bravo","bb1","11",""\n"Cleo Cedar","cc1","12","cleo c"',
        (),
        0,
    ),
    "google classroom": (
        table(
            "Last Name,First Name,Email Address,Essay\nDate,,,Sep 1\nPoints,,,100", "{l},{f},{e},88"
        ),
        ("ada@example.edu",),
        2,
    ),
    "google classroom in another language": (
        table("Sukunimi,Etunimi,Osoite,Essee\nPäivä,,,1.9.2026\nPisteet,,,100", "{l},{f},{e},88"),
        ("ada@example.edu",),
        1,
    ),
    "moodle in Portuguese": (
        table(
            'Nome,Sobrenome,"Número de identificação","Conta Microsoft Teams","T1 (Real)"',
            "{f},{l},{n},{e},-",
        ),
        ("1", "ada@example.edu"),
        0,
    ),
    "moodle in French": (
        table(
            "Prénom,Nom de famille,Numéro d'identification,Adresse de courriel", "{f},{l},{n},{e}"
        ),
        ("1", "ada@example.edu"),
        0,
    ),
    "moodle in Polish": (table("Imię,Nazwisko,E-mail", "{f},{l},{e}"), ("ada@example.edu",), 0),
    "moodle in Japanese": (table("姓,名,メールアドレス", "{l},{f},{e}"), ("ada@example.edu",), 0),
    "moodle's grading worksheet": (
        table(
            'Identifier,"Full name","Email address",Status,Grade',
            "Participant 7{n},{f} {l},{e},No submission,",
        ),
        ("ada@example.edu", "Participant 71"),
        0,
    ),
    "preferred first name": (table("Last Name,Preferred First Name,ID", "{l},{f},{n}"), ("1",), 0),
    "stud.ip": (
        table(
            "Status;Anrede;Titel;Vorname;Nachname;E-Mail;Matrikelnummer;Studiengänge;Position\n"
            "dozent;;Dr.;Lee;Lecturer;l@example.edu;;;1\ntutor;;;Tia;Tutor;t@example.edu;;;1",
            '"autor";"";"";"{f}";"{l}";"{e}";"{n}";"Physik";"{n}"',
        ),
        ("1", "ada@example.edu"),
        2,
    ),
    "teams": (table(TEAMS_TOP, TEAMS_ROW, TEAMS_LOG), ("ada@example.edu",), 3),
    "blackboard": (
        table(
            "Last Name,First Name,Username,Student ID,Last Access,Availability",
            "{l},{f},{u},{n},2026-02-03 09:15:3{n},Yes",
            "Lecturer_PreviewUser,Lee,lee_previewuser,,,Yes\n",
        ),
        ("1", "ada"),
        1,
    ),
    "brightspace": (
        table(
            "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator",
            "#0{n},#{u},{l},{f},{e},#",
        ),
        ("#01", "#ada", "ada@example.edu"),
        0,
    ),
    "gradescope": (
        table(
            "First Name,Last Name,SID,Email,Sections,Submission ID", "{f},{l},{n},{e},A,12874682{n}"
        ),
        ("1", "ada@example.edu"),
        0,
    ),
    "zoom": (
        table(
            "Meeting ID,Topic,User Email,Participants\n123,QM,l@example.edu,3\n\n"
            "Name (Original Name),User Email,Total Duration (Minutes),Guest",
            "{f} {l},{e},5{n},No",
        ),
        ("ada@example.edu",),
        2,
    ),
    "peoplesoft": (
        table(
            "Select,ID,Name,Grade Basis,Units,Program and Plan",
            ',610000{n},"{l},{f}",Graded,1,Physics',
        ),
        ("6100001",),
        0,
    ),
    "like sakai": (table("Student ID,Name,Week 3 [8]", '{u},"{l}, {f}",'), ("ada",), 0),
    "like schoology": (table("First Name,Last Name,Unique User ID", "{f},{l},1_{n}"), ("1_1",), 0),
    "like banner": (
        table(
            "Course Information\nCourse Title,Quanta\nTerm,Fall\nCRN,12345\n\nSummary Class List\n"
            "Student Name,ID,Registration Status",
            '"{l}, {f}",B0000{n},Registered',
        ),
        ("B00001",),
        1,
    ),
    "like ilias": (
        table(
            "Rolle/Status;Vorname;Nachname;Benutzername\nKursadministrator;Lee;Lecturer;lee",
            "Kursmitglied;{f};{l};{u}",
        ),
        ("ada",),
        1,
    ),
    "like olat": (
        table(
            "Anmeldename;Vorname;Nachname;Rolle\nlee;Lee;Lecturer;Besitzer, Betreuer",
            "{u};{f};{l};Teilnehmer",
        ),
        ("ada",),
        1,
    ),
    "a comma in a heading": (table("Name, Vorname;Matrikel", "{l}, {f};{n}"), ("1",), 0),
    "a whole name beside its half": (table("Name,First name", "{f} {l},{f}"), (), 0),
    "a whole name beside a nickname": (table("Name,Preferred Name", "{f} {l},Kid"), (), 0),
    "a whole name beside its surname": (table("Nome,Sobrenome", "{f} {l},{l}"), (), 0),
    "a heading with Name in it": (table("Name des Kindes", "{f} {l}"), (), 1),
    "a heading over a numbered list": (table("Wanafunzi", "{n}. {f} {l}"), (), 1),
    "a title over each part": (
        "Name,ID\nAda Alpha,1\n\nTuesdays\nName,ID\nBen Bravo,2\nCleo Cedar,3\n",
        ("1",),
        1,
    ),
    "a stray quote among quotes": (
        'Name,ID\n"Ada Alpha",1\n"Ben Bravo,2\n"Cleo Cedar",3',
        ("1",),
        0,
    ),
}


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(tmp_path, warnings):
    def read(text, saved_as="utf-8", **options):
        path = tmp_path / "class.csv"
        path.write_bytes(text.encode(saved_as))
        return read_roster(path, warnings.append, **options)

    return read


def names(roster):
    return [student.name for student in roster.students]


def picking(words):
    """A teacher who picks the option with these words."""
    return lambda _, options: next(n for n, option in enumerate(options) if words in option)


@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_gives_its_students_and_their_ids(read, warnings, export):
    text, ids, notes = EXPORTS[export]
    roster = read(text)
    assert names(roster) == CLASS
    assert roster.students[0].ids == ids
    assert len(warnings) == notes
    for student in roster.students:
        assert student.name.split()[1] in text.split("\n")[student.line - 1]


def test_the_summary_names_the_columns_and_the_count(read):
    summary = read(table("Last,First", "{l},{f}")).summary
    assert (
        summary == 'Found 3 students in the columns "First" and "Last", starting with "Ada Alpha".'
    )


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_lines_are_physical_lines(read, saved_as):
    text = 'sep=;\r\n\r\nName;"Two\r\nlines"\r\nAda Älpha;"a\r\nb"\r\n\r\nBen Bravo;\r\n'
    roster = read(text, saved_as)
    assert (roster.encoding, roster.delimiter, roster.header_line) == (saved_as, ";", 4)
    assert [student.line for student in roster.students] == [6, 8]


@pytest.mark.parametrize(
    "text, delimiter, header_line",
    [
        ("Ada Alpha\n", "", 0),
        ('Name\n"Alpha, Ada"\n', ",", 1),
        ("Name\nAlpha, Ada\n", ";", 1),
        ("sep=;\nName\nAda Alpha\n", ";", 2),
        ("sep=|\nName|ID\nAda Alpha|1\n", "|", 2),
    ],
)
def test_the_delimiter_leaves_the_names_whole(read, text, delimiter, header_line):
    roster = read(text)
    assert names(roster) == ["Ada Alpha"]
    assert (roster.delimiter, roster.header_line) == (delimiter, header_line)


# Doubts

UNKNOWN = table("Nambari;Ukoo;Jina;Barua pepe", "2026{n}0;{l};{f};{e}")
REFUSED = {
    "an unknown language": (UNKNOWN, "no header says which", "3+2"),
    "no header": (table("", "{n},{f} {l},A"), "no header says which", "2"),
    "half of a name": (table("Last name,Jina", "{l},{f}"), "only half", "2+1"),
    "a column of more": (table("First name,Jina kamili", "{f},{f} {l}"), "only half", "2"),
    "two first names": (
        table("Legal First Name,Preferred First Name,Last Name", "X{u},{f},{l}"),
        "could each hold",
        "2+3",
    ),
    "rows with no name": (
        "Jina,Name\nAda Alpha,\nBen Bravo,\nCleo Cedar,cleo c\n",
        "line 2 has someone with no name",
        "1",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_doubt_about_columns_is_asked_or_refused_with_a_remedy_that_works(read, case):
    text, words, column = REFUSED[case]
    with pytest.raises(InputError, match=words) as refusal:
        read(text)
    assert f"(--name-column {column})" in str(refusal.value)
    assert names(read(text, column=column)) == CLASS
    assert names(read(text, ask=picking(f"--name-column {column})"))) == CLASS


def test_an_unknown_header_is_found_by_its_cells(read):
    roster = read(UNKNOWN, column="3+2")
    assert (roster.header_line, roster.delimiter) == (1, ";")
    assert roster.students[0].ids == ("ada@example.edu", "202610")


def test_among_mere_words_the_teacher_says_whether_there_is_a_header(read):
    text = table("Jina,Ukoo", "{f},{l}")
    with pytest.raises(InputError, match="could be a header or a student"):
        read(text, column="1+2")
    assert names(read(text, column="Jina+Ukoo")) == CLASS
    assert names(read(text, column="1+2", ask=picking("header"))) == CLASS


@pytest.mark.parametrize("column", ["0", "5", "1+9"])
def test_a_column_number_must_exist(read, column):
    with pytest.raises(InputError, match="a number from 1 to 4"):
        read(UNKNOWN, column=column)


KEPT = {
    "a student without an ID": (table("Name,ID", "{f} {l},{n}", "Dan Delta,\n"), "Dan Delta"),
    "one name and no address": (
        table("Last,First,Email,Essay\nPlato,,,70", "{l},{f},{e},88"),
        "Plato",
    ),
    "staff in an unknown language": (
        table(
            "Name,ID,Email,Cheo\nLee Lecturer,,l@example.edu,mwalimu", "{f} {l},{n},{e},mwanafunzi"
        ),
        "Lee Lecturer",
    ),
    "a heading of one word": (table("Wanafunzi", "{f} {l}"), "Wanafunzi"),
    "a heading in small letters": (table("Jina kamili", "{f} {l}"), "Jina kamili"),
    "a heading in another script": (table("სრული სახელი", "{f} {l}"), "სრული სახელი"),
    "a heading over Last, First": (table("Jina Kamili", "{l}, {f}"), "Jina Kamili"),
}


@pytest.mark.parametrize("case", KEPT)
def test_who_may_be_a_student_is_kept_with_a_warning_or_asked_about(read, warnings, case):
    text, doubtful = KEPT[case]
    assert sorted(names(read(text))) == sorted([*CLASS, doubtful])
    assert len(warnings) == 1
    assert doubtful in warnings[0]
    assert names(read(text, ask=picking("Leave out"))) == CLASS
    assert doubtful in names(read(text, ask=picking("Keep")))


def test_a_top_line_out_of_order_may_be_a_heading(read, warnings):
    read(table("Jina Kamili", "{f} {l}", "Dan Delta\nEve Echo\nFay Foxtrot\n"))
    assert "may be a heading" in warnings[0]


def test_first_names_beside_other_words_are_kept_with_a_warning(read, warnings):
    text = table("Name,Ukoo", "{f},{l}")
    assert names(read(text)) == ["Ada", "Ben", "Cleo"]
    assert "--name-column 1+2" in warnings[0]
    assert names(read(text, ask=picking("1+2"))) == CLASS


def test_a_row_with_no_name_is_named_even_at_the_top(read, warnings):
    assert names(read(table("Name,ID\n,77", "{f} {l},{n}"))) == CLASS
    assert "Line 2 of the roster, '77', has no name" in warnings[0]


def test_a_second_table_of_other_people_is_not_dropped_unasked(read):
    text = table("Name,ID", "{f} {l},{n}", "\nWaiting\nName,Since\nDan Delta,May\n")
    with pytest.raises(InputError, match="line 7 begins a second table"):
        read(text)
    assert names(read(text, ask=picking("Leave"))) == CLASS


def test_parts_in_a_team_are_not_staff(read):
    text = "Name,Role\nAda Alpha,Organizer\nBen Bravo,Presenter\nCleo Cedar,Coach\n"
    assert names(read(text)) == CLASS


@pytest.mark.parametrize("heading", ["Preferred Name", "Preferred First Name"])
def test_a_first_name_is_not_doubled(read, heading):
    assert names(read(table(f"Name,{heading}", "{f},{f}"))) == ["Ada", "Ben", "Cleo"]


def test_apelido_is_a_surname_only_beside_first_names(read):
    assert names(read(table("Nome,Apelido", "{f},{l}"))) == CLASS
    assert names(read(table("Nome,Apelido", "{f} {l},Kid"))) == CLASS


def test_surnames_alone_get_a_warning(read, warnings):
    assert names(read(table("Last name,ID", "{l},{n}"))) == ["Alpha", "Bravo", "Cedar"]
    assert "only half of each name" in warnings[0]


def test_a_name_that_is_also_a_heading_begins_no_table(read):
    assert names(read("First name,Surname\nAda,Alpha\nNimi,Last\n")) == ["Ada Alpha", "Nimi Last"]


def test_two_surnames_are_both_kept(read):
    text = "Apellido paterno,Apellido materno,Nombre\nAlpha,Bravo,Ada\n"
    assert names(read(text)) == ["Ada Alpha Bravo"]


# Namesakes and the limit


def test_equal_names_are_told_apart_by_their_ids(read):
    roster = read(table(CANVAS, CANVAS_ROW, '"ALPHA, Ada",1004,005004,ada2,PHYS 1,\n'))
    assert names(roster) == ["Ada Alpha (1001)", "Ben Bravo", "Cleo Cedar", "Ada ALPHA (1004)"]
    assert roster.students[0].given_name == "Ada Alpha"


def test_an_id_that_one_namesake_lacks_gives_way_to_the_next(read):
    roster = read("Name,ID,Username\nAda Alpha,1,#aa\nAda Alpha,,#ab\n")
    assert names(roster) == ["Ada Alpha (aa)", "Ada Alpha (ab)"]


@pytest.mark.parametrize(
    "text",
    [
        "Name,ID,Email\nAda Alpha,1,a@example.edu\nAda Alpha,1,b@example.edu\n",
        "Name,No,Mark,Section ID\nAda Alpha,1,70,10001\nAda Alpha,2,80,10002\n",
        "Name,ID\nAda Alpha,1\nAda Alpha,\n",
        "Name,ID\nAda Alpha (1),3\nAda Alpha,1\nAda Alpha,2\n",
    ],
)
def test_equal_names_need_different_and_steady_ids(read, text):
    with pytest.raises(InputError, match="lines 2 and 3 are both"):
        read(text)


def test_the_limit_is_exact(read):
    rows = "".join(f"No {n},{n}\n" for n in range(MAX_STUDENTS))
    text = f'Name,ID\nPoints Possible,\n{rows}"Student, Test",t\nTotal,\n'
    assert len(read(text).students) == MAX_STUDENTS
    with pytest.raises(InputError, match="has 5,001 students; the limit is 5,000"):
        read(text + "Ada Alpha,a\n")


@pytest.mark.parametrize(
    "one, other",
    [
        ("Núñez, José", "jose NUNEZ"),
        ("Søren Łukasz Đelta", "Soren Lukasz Delta"),
        ("Carl Gauß", "GAUSS Carl"),
        ("Robert O’Sample", "Robert OSample"),
        ("Anne-Marie van der Test", "van der Test, Anne Marie"),
        ("İpek Işık", "Ipek Isik"),
        ("Ada B. Alpha", "Ada B Alpha"),
    ],
)
def test_the_loose_key_meets_other_spellings(one, other):
    assert loose_key(one) == loose_key(other)


@pytest.mark.parametrize(
    "one, other",
    [
        ("Ada Alpha (1)", "Ada Alpha (2)"),
        ("Amy Alpha", "May Alpha"),
        ("Ann Abel", "Anna Bel"),
        ("Ada Ada Alpha", "Ada Alpha"),
        ("राम", "रमा"),
        ("カト", "ガト"),
        ("=", "+"),
    ],
)
def test_the_loose_key_keeps_different_names_apart(one, other):
    assert loose_key(one) != loose_key(other)
