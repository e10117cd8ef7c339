"""What each guess about a class list goes by: known words, how cells look, and the teacher."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from ...errors import InputError
from ...files.tables import Row
from ...render.phrases import listed


def heading_key(cell: str) -> str:
    """A heading without case, accents, spaces or punctuation: "Prénom(s)" becomes "prenom"."""
    singular = cell.replace("(s)", "")
    accents_apart = unicodedata.normalize("NFKD", singular).casefold()
    return "".join(character for character in accents_apart if character.isalnum())


def _keys(words: str) -> set[str]:
    return {heading_key(word) for word in words.split()}


def _part_by_key(**headings: str) -> dict[str, str]:
    return {key: part for part, words in headings.items() for key in _keys(words)}


# Headings of names

MAIN_HEADINGS = _part_by_key(
    whole="""name fullname student studentname studentsname studentfullname nameofstudent pupil
        pupilname learner participant displayname sortablename lastnamefirstname
        firstnamelastname firstnamesurname nom nome naam nimi adısoyadı фио 姓名 氏名 名前""",
    first="""firstname firstnames first givenname givennames forename studentfirstname vorname
        prenom nombre voornaam etunimi имя""",
    middle="middlename middleinitial tussenvoegsel",
    last="""lastname last surname familyname studentlastname nachname familienname nomdefamille
        apellido apellidos cognome achternaam sukunimi фамилия""",
)
"""The part of a name that each heading stands for.

Add to FURTHER_HEADINGS and never to these: a name draws the questions, so a class list that these
read in full must always give the same names.
"""
FURTHER_HEADINGS = _part_by_key(
    whole="""nameoriginalname legalname participantname vollständigername namevorname
        nachnamevorname vornamenachname vornamename teilnehmer teilnehmerin teilnehmende
        studierende schüler nomcomplet nomprénom prénomnom nometprénom étudiant élève
        nombrecompleto nombreyapellidos apellidosynombre apellidosynombres alumno estudiante
        nomecompleto aluno estudante nomeecognome cognomeenome studente nominativo volledigenaam
        navn fuldenavn fulltnavn namn fullständigtnamn kokonimi imięinazwisko nazwiskoiimię
        celéjméno teljesnév név adsoyad namalengkap họvàtên ονοματεπώνυμο полноеимя піб
        学生姓名 성명 שםמלא الاسمالكامل""",
    first="""preferredfirstname legalfirstname chosenfirstname preferredname forenames vornamen
        rufname prénoms nombres primeironome fornavn förnamn imię jméno křestníjméno meno
        keresztnév prenume ad adı ime vardas eesnimi namadepan όνομα ім'я 名 이름 שםפרטי
        الاسمالأول""",
    last="""preferredlastname legallastname surnames sobrenome apelido últimonome cognoms
        apellidopaterno apellidomaterno primerapellido segundoapellido efternavn etternavn
        efternamn nazwisko příjmení priezvisko vezetéknév nume numedefamilie soyad soyadı prezime
        priimek pavardė perekonnanimi namabelakang επώνυμο επίθετο прізвище 姓 성 שםמשפחה
        اسمالعائلة الاسمالأخير""",
)
"""These count only where the main headings give no name, or half of one."""
WHOLE_OR_HALF = _keys("name nom nome naam")
"""Beside "Surname" or "Vorname", these head the other half of the name."""
PERHAPS_NICKNAME = _keys("preferredname rufname apelido")
SECOND_SURNAME = _keys("apellidomaterno segundoapellido")
LIST_HEADINGS = _keys("names students studentnames pupils participants roster classlist")
"""These make a row the header only if they stand alone in it."""
HEADING_WORDS = _keys("name names namen nombre nombres nazwisko jméno liste lista teilnehmer")
"""A line of several words with one of these is a heading, such as "Name des Kindes"."""
OTHER_HEADINGS = _keys(
    """group team section class course house major program programme level status role grade
    gender city town country institution department comment comments note notes remark topic
    tutor teacher advisor partner nickname gruppe klasse ort groupe grupo turma"""
)
"""These head columns of words that are no part of a student's name."""

# IDs. The patterns are for headings as `heading_key` gives them.

NUMBER_HEADING = re.compile(
    r"(sis|sisuser|user|uniqueuser|student|campus|orgdefined|banner|empl|person|s|u)?id"
    r"|(id|student|studenten|registration|candidate|roll|matriculation)(number|nummer|no|nr)"
    r"|matr(ikel)?(nummer|nr)?|matricul[ae]|matricola|numero(de|d)?(identifica|etudiant).*"
    r"|学号|学籍番号"
)
LOGIN_HEADING = re.compile(
    r"(sis)?login(id|name)?|(github)?username|netid|benutzername|anmeldename|nutzername"
    r"|nomdutilisateur|nombredeusuario|gebruikersnaam"
)
ADDRESS_HEADING = re.compile(r"(user|student)?e?mail(address|adresse)?")
PASSING_HEADING = re.compile(r"identifier|githubid")
"""Moodle's "Participant 123" changes from one assignment to the next, so these come last."""
NOT_THEIR_OWN = re.compile(
    r"submission|section|group|course|meeting|parent|guardian|teacher|tutor|advis[eo]r|instructor"
    r"|phone|mobil|telef|birth|geburt|date|datum|time|access|download|zip|post|score|points|total"
)
"""Columns whose numbers and addresses do not identify the student."""

# Roles

ROLE_HEADINGS = _keys("role roles rolle rollen rol rollestatus rolestatus papel papéis ruolo")
STUDENT_ROLES = _keys(
    """student students learner member participant attendee autor studierende studierender
    studentin teilnehmer teilnehmerin teilnehmende mitglied kursmitglied étudiant estudiante
    alumno estudante aluno studente deelnemer"""
)
STAFF_ROLES = _keys(
    """teacher editingteacher noneditingteacher instructor ta teachingassistant observer designer
    manager lecturer professor grader coursebuilder dozent dozentin lehrende lehrer trainerin
    kursadministrator kurstutor enseignant profesor docente docent"""
)
LEADING_ROLES = _keys(
    """tutor tutorin trainer organizer organiser coorganizer organisator organisateur organizador
    owner coach administrator besitzer betreuer"""
)
"""Staff beside a student's role. Without one, they may be parts that students play in a team."""

# Rows that are not students

NOT_A_NAME = re.compile(
    r"(class )?(total|average|mean|median)( students)?[\W\d]*"  # "Total: 31"
    r"|(group|section) \w{1,3}:?"  # "Group A"
    r"|```\w*",  # the fence around a list that was copied from Markdown
    re.IGNORECASE,
)
LABELS = _keys(
    """date duedate points maxpoints maximumpoints maximum weight overallaverage datum punkte
    summe gesamt mittelwert durchschnitt moyenne fecha puntos promedio data pontos punti punten"""
)
"""These are labels only in a row that has no ID, among rows that have one."""
CANVAS_ROW = re.compile(r"points *possible|test *student|student *, *test", re.IGNORECASE)
"""The rows that Canvas adds."""

# How cells look

ADDRESS = re.compile(r"[^@\s]+@[^@\s]+")
# A mark, a count or an ID, perhaps with a decimal comma.
NUMBER = re.compile(r"\d+([.,]\d+)?%?")
DIGIT = re.compile(r"\d")
# Nearly every name is free of these, and nearly every ID, address, date and mark has one.
NOT_IN_A_NAME = re.compile(r"[\d@:/=_#]")


def cells_at(rows: list[Row], place: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row.cell(place) for row in rows if row.cell(place)]


def mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    """Whether more than half of the cells pass the test."""
    passed = len([cell for cell in cells if test(cell)])
    return 2 * passed > len(cells)


def could_be_name(cell: str) -> bool:
    """Whether a cell is made of words. One Latin letter is a group or a grade."""
    letters = len([character for character in cell if character.isalpha()])
    fewest = 2 if cell.isascii() else 1
    return letters >= fewest and not NOT_IN_A_NAME.search(cell)


def is_one_word(name: str) -> bool:
    """Whether this looks like half of a name. Chinese, Japanese and Korean need no space."""
    if " " in name or "," in name:
        return False
    is_wide = any(unicodedata.east_asian_width(character) == "W" for character in name)
    return not is_wide or len(name) == 1


# A doubt is a question, a warning or a refusal

MOST_LINES_NAMED = 5

Warn = Callable[[str], None]
Ask = Callable[[str, list[str]], int]
"""Puts a question with its options to a person, and gives the place of the chosen one, from 0."""


@dataclass(frozen=True)
class Entry:
    """A name or a title as it was written, with the row in which it stands."""

    row: Row
    text: str
    ids: tuple[str, ...] = ()
    """One for each column of IDs, the steadiest first. Empty where the row has none."""

    @property
    def line(self) -> int:
        return self.row.line

    @property
    def subject(self) -> str:
        """The words that begin a warning about this entry."""
        return f"Line {self.line} of the roster, {self.text!r:.60},"


@dataclass(frozen=True)
class Teacher:
    """The ways to reach whoever gave the class list. `ask` is None if nobody is at a terminal."""

    warn: Warn
    ask: Ask | None

    def choose(self, doubt: str, options: list[str], remedy: str) -> int:
        """The option that the teacher picks. If nobody can be asked, the list is refused."""
        if self.ask is None:
            raise InputError(f"{doubt}. {remedy}")
        return self.ask(f"In the roster, {doubt}. Which is right?", options)

    def leaves_out(
        self, entries: list[Entry], doubt: str, likely_students: bool = True
    ) -> list[Entry]:
        """All of these, or none. If nobody can be asked, a warning says what was assumed."""
        opening = f"In the roster, {doubt}: {lines_of(entries)}."
        if self.ask is not None:
            choice = self.ask(f"{opening} What is to be done?", ["Keep on the roster", "Leave out"])
            return [] if choice == 0 else entries
        if likely_students:
            self.warn(f"{opening} Kept; delete any line that is not a student.")
            return []
        self.warn(f"{opening} Left out; if one is a student, fill in their row.")
        return entries


def lines_of(entries: list[Entry]) -> str:
    """A phrase such as "line 2 ('Date') and line 3 ('Points')"."""
    named = [f"line {entry.line} ({entry.text!r:.40})" for entry in entries[:MOST_LINES_NAMED]]
    if len(entries) > MOST_LINES_NAMED:
        named.append(f"{len(entries) - MOST_LINES_NAMED:,} more")
    return listed(named)
