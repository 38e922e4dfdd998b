"""The comparison of statements about values forgives only what Cypher leaves open."""

from math import inf, nan

import pytest

from tests import multigraph
from tests.differential.comparison import Outcome, fault_in
from tests.differential.statements import Statement
from tests.differential.tolerance import Tolerance


@pytest.mark.parametrize(
    ("ours", "theirs", "tolerance", "agree"),
    [
        (0.1 + 0.2, 0.3, None, False),
        ([0.1 + 0.2], [0.3], Tolerance(), True),
        (0.3000001, 0.3, Tolerance(), False),
        (1e-17, 0.0, Tolerance(), False),
        (1e-17, 0.0, Tolerance(terms_cancel=True), True),
        (1, 1.0, Tolerance(), False),
        (1, 1.0, Tolerance(types_tie=True), True),
        (2**53 + 1, 2**53, Tolerance(types_tie=True), False),
        (inf - inf, nan, Tolerance(), True),
        (inf, nan, Tolerance(), False),
        (None, 0.0, Tolerance(terms_cancel=True), False),
    ],
)
def test_numbers_agree_within_the_tolerance(ours, theirs, tolerance, agree):
    found, expected = (Outcome(rows=[multigraph.frozen([each])], report={"reason": ""}) for each in (ours, theirs))
    assert (fault_in(found, expected, expected, Statement("", tolerance=tolerance)) is None) is agree
