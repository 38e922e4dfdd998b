"""The graphs of the evaluation, at the paper's sizes, and what the paper reports of its real ones."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.graphs import RandomGraph, power_law, with_zipf_types
from benchmarks.paper.graphs import MODELS, advogato

FEWEST_VERTICES = 100
# Of the degrees, in the graphs that stand in for real ones.
EXPONENT = 3


class Setting(NamedTuple):
    model: str
    """ER, BA, or the paper's letters for a real graph."""
    vertices: int = 1_000_000
    edges: int = 5_000_000
    labels: int = 16
    k: int = 2

    @property
    def degree(self) -> int:
        return round(self.edges / self.vertices)

    @property
    def name(self) -> str:
        return f"{self.model}-v{self.vertices}-e{self.edges}-l{self.labels}-k{self.k}"

    def scaled(self, scale: float) -> "Setting":
        if self.model == "AD":
            return self
        vertices = max(FEWEST_VERTICES, round(self.vertices * scale))
        return self._replace(vertices=vertices, edges=self.edges * vertices // self.vertices)

    def graph(self, data: Path | None) -> RandomGraph:
        if self.model in MODELS:
            return MODELS[self.model](self.vertices, self.degree, self.labels)
        if self.model == "AD" and data:
            return advogato(data)
        return with_zipf_types(power_law(self.vertices, self.edges, 1, exponent=EXPONENT), self.labels)


class Reported(NamedTuple):
    """From the paper's tables of its graphs and of its index's costs."""

    title: str
    setting: Setting
    seconds: float
    megabytes: float


REPORTED = [
    Reported("Advogato", Setting("AD", 6_539, 51_127, 3), 0.7, 1.9),
    Reported("Soc-Epinions", Setting("EP", 75_000, 508_000, 8), 22.6, 29.3),
    Reported("Twitter-ICWSM", Setting("TW", 465_000, 834_000, 8), 8.1, 93.5),
    Reported("Web-NotreDame", Setting("WN", 325_000, 1_400_000, 8), 33.1, 122.6),
    Reported("Web-Stanford", Setting("WS", 281_000, 2_000_000, 8), 53.5, 173.9),
    Reported("Web-Google", Setting("WG", 875_000, 5_000_000, 8), 101.3, 403.6),
    Reported("Wiki-Talk", Setting("WT", 2_300_000, 5_000_000, 8), 812.9, 607.1),
    Reported("Web-BerkStan", Setting("WB", 685_000, 7_000_000, 8), 167.1, 474.2),
    Reported("Wiki-hyperlink", Setting("WH", 1_700_000, 28_500_000, 8), 3707.2, 1319.1),
    Reported("Pokec", Setting("PR", 1_600_000, 30_600_000, 8), 3104.1, 1212.6),
    Reported("StackOverflow", Setting("SO", 2_600_000, 63_400_000, 3), 57072.5, 844.2),
    Reported("LiveJournal", Setting("LJ", 4_800_000, 68_900_000, 50), 18240.9, 6248.1),
    Reported("Wiki-link-fr", Setting("WF", 3_300_000, 123_700_000, 25), 51338.7, 6467.9),
]
PARTS = {
    "real": [each.setting for each in REPORTED],
    "closure": [REPORTED[0].setting, *(Setting(model, 1_250, 6_250) for model in MODELS)],
    "vertices": [Setting(model, 125_000 << times, 625_000 << times) for times in range(5) for model in MODELS],
    "degree-labels": [
        Setting(model, edges=1_000_000 * degree, labels=labels)
        for degree in range(2, 6)
        for labels in range(8, 37, 4)
        for model in MODELS
    ],
    "k": [Setting(model, 125_000, 625_000, 8, k) for k in range(2, 5) for model in MODELS],
}
