"""The functions and exhibits under the names that lessons call them by."""

from types import SimpleNamespace

from antiquiz.course.vocabulary.registry import NAMES

names = SimpleNamespace(**NAMES)
