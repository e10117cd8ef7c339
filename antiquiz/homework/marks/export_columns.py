"""Which column of a platform's export takes the marks, and what it is out of."""

import re
import unicodedata
from decimal import Decimal
from difflib import get_close_matches

from ...errors import InputError, located
from ...files.tables import Row, number_in
from ...render.phrases import listed
from ..grading import Grades, written
from ..names import plain_words
from ..roster.roster import UNCLEAR, Roster, Student
from .merge import Warn

LONGEST_HEADING = 255
STUDENTS_SAMPLED = 50

# What the platforms put after an assignment's title.
AFTER_TITLE = re.compile(
    r" \(\d+\)$"  # Canvas: its number
    r"| \((real|punkte|brut|reale|percentage|letter|feedback)\)$"  # Moodle: how it is shown
    r"| \[total pts:.*$"  # Blackboard
    r"| points grade( <.*>)?$",  # Brightspace
    re.IGNORECASE,
)
# Moodle puts the kind of activity in front: "Assignment: ".
BEFORE_TITLE = re.compile(r"^[^:\d]{1,30}: *")
LETTERS_OR_DIGITS = re.compile(r"\d+|[^\W\d_]+")
CANVAS_NUMBER = re.compile(r" \(\d+\)$")
# Canvas's importer passes over any heading that holds these words.
CANVAS_TOTAL = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade)")
TOTAL = re.compile(
    r"(.* )?(total|totals|sum|average|\w*gesamt|summe|totale|totaal)"
    r"|total[e]? (de|del|do|da|du|points|score|marks?)( .*)?"
    r"|(current|final|overall) (score|points|grade)"
)
NOT_POINTS = re.compile(r"\((percentage|letter|feedback|prozent|pourcentage)\)$", re.IGNORECASE)
IDENTITY = re.compile(
    r"((first|last|middle|full|given|family|user|student|sortable) ?)?name|surname|student"
    r"|(.* )?id( number)?|identifier|login|e ?mail( address)?|student number|root account"
)
MAXIMUM = re.compile(r"max(imum)? (grade|points|marks?|score)|bestwertung")
ABOUT_A_STUDENT = re.compile(
    r"section|groups?|roles?|status|institution|department|marker|notes|feedback comments"
    r"|online text|marking workflow state|grade can be changed|last (modified|downloaded) .*"
)
MAXIMUM_IN_HEADING = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints:)(\d+(?:[.,]\d+)?)")
POINTS_ROWS = ("points possible", "points")
# What stands for a mark without being a number: nothing, EX, B+, N/A, 7/8, a formula.
LIKE_A_MARK = re.compile(r".{0,2}|n/a|excused|(in)?complete|[\d\W]+|=.*", re.IGNORECASE)


class Export:
    """The teacher's export, with the column for the marks found or added."""

    def __init__(self, roster: Roster, column: str) -> None:
        self.roster = roster
        with located(str(roster.path)):
            self.file, self.students = roster.table()
            self.headings = list(self.file.header.cells)  # without a column that we add
            self._find_students()
            place = self._find(column.strip())
            self.is_new = place is None
            self.place = self._add(column.strip()) if place is None else place
        self.heading = self.file.header.cell(self.place)

    def _find_students(self) -> None:
        """The columns that say who they are, and the row of points above them."""
        sample = list(self.students.items())[:STUDENTS_SAMPLED]
        places = range(len(self.headings))
        self.name_places = [place for place in places if _holds_names(sample, place)]
        self.id_places = [
            place
            for place in places
            if _holds_ids(sample, place) and not AFTER_TITLE.search(self.headings[place])
        ]
        self.who_places = sorted({*self.name_places, *self.id_places})
        if not self.who_places:
            raise InputError(UNCLEAR)
        labelled = (row for row in self.file.body if _words(row.cell(0)) in POINTS_ROWS)
        self.points_row = next((row for row in labelled if row not in self.students), None)

    def _find(self, column: str) -> int | None:
        """The place of the column that the teacher means, or None if it is to be added."""
        places = [place for place, heading in enumerate(self.headings) if heading == column]
        if not places or not column:
            key = _key(column)
            places = [place for place, cell in enumerate(self.headings) if key in _keys_of(cell)]
        if not places:
            return None

        usable = [place for place in places if not self._objection(place)]
        if not usable:
            heading = self.headings[places[0]]
            remedy = "Give --into an assignment's heading, or a new one."
            raise InputError(f'the column "{heading}" {self._objection(places[0])}. {remedy}')
        if len(usable) > 1:
            rivals = [f'"{self.headings[place]}"' for place in usable]
            remedy = "Give one heading in full." if len(set(rivals)) > 1 else "Rename one of them."
            raise InputError(f'"{column}" could mean {" or ".join(rivals)}. {remedy}')
        return usable[0]

    def _add(self, heading: str) -> int:
        has_control = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in heading)
        if not 0 < len(heading) <= LONGEST_HEADING or has_control or heading[0] in "=+-@":
            remedy = 'Give --into a title such as "Week 3", which does not begin like a formula.'
            raise InputError(f"{heading!r:.60} cannot head a column. {remedy}")
        if _objection_to(heading):
            fault = f'a new column "{heading}" would not be taken for an assignment'
            raise InputError(f'{fault}. Give --into another title, such as "Week 3".')
        try:
            heading.encode(self.file.encoding)
        except UnicodeEncodeError:
            fault = f'is in {self.file.encoding}, which cannot hold "{heading}"'
            remedy = "Choose another heading, or save the export as UTF-8."
            raise InputError(f"{fault}. {remedy}") from None
        return self.file.add_column(heading, last_line=max(row.line for row in self.students))

    def warn_of_column(self, grades: Grades, warn: Warn) -> None:
        """Say what may keep the marks from meaning the same on the platform."""
        path = self.roster.path
        ours = written(grades.maximum)
        maxima = set() if self.is_new else self._maxima()
        others = [str(written(maximum)) for maximum in sorted(maxima - {grades.maximum})]
        if others:
            warn(
                f'"{self.heading}" is out of {listed(others[:3], "or")} in {path}, but the marks '
                f"are out of {ours}. Add --out-of {others[-1]}, or set its points to {ours} "
                "on the platform."
            )
        elif not maxima and not grades.out_of and not (self.is_new and self.points_row):
            warn(
                f'{path} does not say what "{self.heading}" is out of, so the marks assume {ours}. '
                "If the platform has another maximum, such as 100, add --out-of 100."
            )
        if self.is_new:
            message = f'{path} has no column "{self.heading}", so it is added as a new one.'
            if self._maximum_place:
                marks = self.headings[self._maximum_place - 1]
                message += f' Moodle reads a grading worksheet\'s marks only from "{marks}".'
            elif near_misses := [f'"{heading}"' for heading in self._near_misses()]:
                message += f" Did you mean {listed(near_misses, 'or')}?"
            warn(message)

    def _near_misses(self) -> list[str]:
        """The headings that a new one may have been meant for."""
        key = _key(self.heading)
        titles = {
            heading: _key(title_of(heading))
            for place, heading in enumerate(self.headings)
            if heading and not self._objection(place)
        }
        close = get_close_matches(key, titles.values(), cutoff=0.7)
        within = [heading for heading, title in titles.items() if f" {key} " in f" {title} "]
        alike = [heading for each in close for heading in titles if titles[heading] == each]
        return list(dict.fromkeys(within + alike))[:3]

    def _maxima(self) -> set[Decimal]:
        """What the export says that the column is out of."""
        place = self.place
        cells = MAXIMUM_IN_HEADING.findall(self.headings[place])
        if self.points_row:
            cells.append(self.points_row.cell(place))
        if self._maximum_place == place + 1:
            cells += [row.cell(place + 1) for row in self.students]
        return {number for number in map(number_in, cells) if number is not None}

    @property
    def _maximum_place(self) -> int | None:
        """Moodle's grading worksheet has a column "Maximum grade", just after that of the marks."""
        words = [_words(heading) for heading in self.headings]
        return next((place for place, each in enumerate(words) if MAXIMUM.fullmatch(each)), None)

    def _objection(self, place: int) -> str:
        """Why marks do not belong in this column. Empty if they do."""
        if place in self.who_places:
            return "says who the students are"
        objection = _objection_to(self.headings[place])
        if objection:
            return objection
        # Canvas translates "(read only)", and keeps the brackets.
        if self.points_row and self.points_row.cell(place).startswith(("(", "（")):
            return "is read-only"
        has_only_text = not any(LIKE_A_MARK.fullmatch(row.cell(place)) for row in self.students)
        if has_only_text and not AFTER_TITLE.search(self.headings[place]):
            return "holds text, not marks"
        return ""


def title_of(heading: str) -> str:
    """A heading without what a platform has added to it.

    >>> title_of("Week 3 (9001)"), title_of("Assignment: Week 3 (Real)")
    ('Week 3', 'Week 3')
    """
    return BEFORE_TITLE.sub("", AFTER_TITLE.sub("", heading))


def _key(heading: str) -> str:
    """The same for "Week 3" and "week3", but not for "Week 1.1" and "Week 11"."""
    return " ".join(LETTERS_OR_DIGITS.findall(_words(heading.replace(".", " ")))) or heading


def _keys_of(heading: str) -> set[str]:
    forms = (heading, AFTER_TITLE.sub("", heading), title_of(heading))
    return {_key(form) for form in forms if form}


def _words(text: str) -> str:
    return " ".join(plain_words(text))


def _holds_names(sample: list[tuple[Row, Student]], place: int) -> bool:
    """Whether most students have their name, or a part of it, in this column."""
    found = 0
    for row, student in sample:
        words = set(plain_words(row.cell(place)))
        found += bool(words) and words <= set(plain_words(student.given_name))
    return 2 * found > len(sample)


def _holds_ids(sample: list[tuple[Row, Student]], place: int) -> bool:
    filled = [(row.cell(place), student) for row, student in sample if row.cell(place)]
    return 2 * len(filled) > len(sample) and all(cell in student.ids for cell, student in filled)


def _objection_to(heading: str) -> str:
    """Why marks do not belong under this heading. Empty if they may."""
    if CANVAS_TOTAL.search(heading):
        return "is a total, which the platform works out"
    if NOT_POINTS.search(heading):
        return "does not hold points"
    if CANVAS_NUMBER.search(heading) or BEFORE_TITLE.match(heading):
        return ""  # an assignment, whatever its title
    words = _words(title_of(heading))
    if TOTAL.fullmatch(words):
        return "is a total"
    if IDENTITY.fullmatch(words):
        return "says who the students are"
    if MAXIMUM.fullmatch(words) or ABOUT_A_STUDENT.fullmatch(words):
        return "is not for marks"
    return ""
