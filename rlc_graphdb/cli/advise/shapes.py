"""Groups statements by shape, which is their fingerprint. Memory is bounded, however many there are."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, chain, zip_longest

from rlc_graphdb.cli.advise.entries import Entry, Found, Unread
from rlc_graphdb.cli.advise.obfuscation import filled, is_obfuscated, outline
from rlc_graphdb.engine.plans import why_not_planned
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.fingerprint import fingerprint, spelling
from rlc_rewriter.pgql.scan import is_pgql

HIDDEN = "the log hides its literals"

# For statements with a repeated pattern, and as much again for the others.
_MOST_SHAPES = 5000
_MOST_CHARACTERS = 20_000_000
_MOST_SPELLED = 2_000_000
_MOST_SAMPLED_CHARACTERS = 20_000_000
_SAMPLES_PER_BAND = 8
_BYTES_PER_SAMPLE = 250


@dataclass(slots=True)
class Shape:
    """A shape sums up the calls of the statements that differ only in their literals. Times are in milliseconds."""

    example: Found
    has_paths: bool
    """Whether a quick look has found what may be a repeated pattern."""
    is_obfuscated: bool
    calls: int = 0
    started: int = 0
    timed_calls: int = 0
    milliseconds: float = 0
    slowest: float = 0
    slow_calls: int = 0
    """At least so many calls lasted until we could have taken over."""
    excess: float = 0
    """They went on for this long in all after that."""
    bands: Counter[int] = field(default_factory=Counter)
    """This counts the calls by the binary logarithm of their times."""
    samples: dict[int, list[Found]] = field(default_factory=dict)
    """These are a few calls of each band, no two with the same values."""

    def varied_calls(self) -> Iterator[Found]:
        """Yield the samples so that the first few span the times: the slowest, the median, the quickest, and so on."""
        bands = sorted(self.bands)
        totals = list(accumulate(self.bands[band] for band in bands))
        shares = (1, 0.5, 1e-12, 0.9, 0.99, 0.25) if bands else ()
        first = [next(b for b, total in zip(bands, totals, strict=True) if total >= at * totals[-1]) for at in shares]
        groups = (self.samples.get(band, ()) for band in dict.fromkeys([*first, *reversed(bands)]))
        return filter(None, chain.from_iterable(zip_longest(*groups)))

    def absorb(self, hidden: Shape) -> None:
        """Add the calls of this statement that were logged with their literals hidden."""
        own = [each for samples in self.samples.values() for each in samples]
        # Only where a program or a script has the one text is it known which literals those calls had.
        is_known = len(own) == 1 and own[0].milliseconds is None and own[0].parameters is None and not own[0].doubt
        for band, samples in hidden.samples.items():
            restored = (each._replace(text=own[0].text, doubt="") if is_known else each for each in samples)
            self.samples.setdefault(band, []).extend(restored)
        for name in "calls", "started", "timed_calls", "milliseconds", "slow_calls", "excess", "bands":
            setattr(self, name, getattr(self, name) + getattr(hidden, name))
        self.slowest = max(self.slowest, hidden.slowest)


class Workload:
    """A workload holds the shapes of all that was read. A call is slow if it took over `threshold` milliseconds."""

    def __init__(self, threshold: float) -> None:
        self.threshold = threshold
        self.shapes: dict[tuple[str, bool], Shape] = {}
        self.ungrouped = 0
        """There was no room for the shapes of so many statements."""
        self.unread = 0
        """So many entries of logs could not be read."""
        self._room = {has_paths: [_MOST_SHAPES, _MOST_CHARACTERS] for has_paths in (False, True)}
        self._room_for_samples = _MOST_SAMPLED_CHARACTERS
        self._keys: dict[tuple[str, ...], tuple[str, bool]] = {}
        self._spelled = 0

    def add(self, found: Entry) -> None:
        if isinstance(found, Unread):
            self.unread += 1
            return
        key = self._key_of(found.text[: MAX_LENGTH + 1].rstrip("; \t\r\n"))
        if (shape := self.shapes.get(key) or self._new_shape(key, found)) is None:
            self.ungrouped += found.calls
            return
        shape.calls += found.calls
        shape.started += not found.calls
        busy = 0.0 if found.milliseconds is None else self._add_time(shape, found, found.milliseconds)
        if shape.example.doubt and not found.doubt:
            shape.example = found._replace(parameters=None)
        # A call that has only started comes again as it ends, unless it hangs.
        if shape.has_paths and (found.calls or not shape.bands):
            self._sample(shape, found, int(busy).bit_length() if found.milliseconds is not None else -1)

    def join_obfuscated(self) -> None:
        """Join each obfuscated shape to the one whole statement that it fits, if just one does."""
        hidden = {key: shape for key, shape in self.shapes.items() if shape.is_obfuscated}
        whole = defaultdict(list)
        for shape in self.shapes.values() if hidden else ():
            if not (shape.is_obfuscated or shape.example.doubt):
                whole[outline(shape.example.text)].append(shape)
        for key, shape in hidden.items():
            if len(fitting := whole.get(outline(shape.example.text), [])) == 1:
                fitting[0].absorb(self.shapes.pop(key))

    def _new_shape(self, key: tuple[str, bool], found: Found) -> Shape | None:
        has_paths = not why_not_planned(filled(found.text)) or is_pgql(found.text)
        room = self._room[has_paths]
        if not room[0] or room[1] < len(found.text):
            return None
        room[:] = room[0] - 1, room[1] - len(found.text)
        self.shapes[key] = Shape(found._replace(parameters=None), has_paths, is_obfuscated=key[1])
        return self.shapes[key]

    def _add_time(self, shape: Shape, found: Found, milliseconds: float) -> float:
        """Return the time of the slowest call. Of several calls, all the others are taken to have been alike."""
        busy, others = max(0, milliseconds - found.overhead), found.calls - 1
        slowest = min(busy, max(found.slowest, busy / found.calls)) if others else busy
        shape.timed_calls += found.calls
        shape.milliseconds += milliseconds
        shape.slowest = max(shape.slowest, slowest)
        if slowest > self.threshold:
            excess_of_others = max(0, busy - slowest - others * self.threshold)
            shape.slow_calls += found.calls if excess_of_others else 1
            shape.excess += slowest - self.threshold + excess_of_others
        return slowest

    def _sample(self, shape: Shape, found: Found, band: int) -> None:
        shape.bands[band] += found.calls
        samples = shape.samples.setdefault(band, [])
        if len(samples) == _SAMPLES_PER_BAND or self._room_for_samples <= 0:
            return
        if not any(each.parameters == found.parameters and each.text == found.text for each in samples):
            size = _BYTES_PER_SAMPLE + len(found.text) + len(str(found.parameters))
            # Once half of the room is gone, the rest is kept for bands that have no sample.
            if not samples or self._room_for_samples - size > _MOST_SAMPLED_CHARACTERS / 2:
                self._room_for_samples -= size
                samples.append(found._replace(doubt=HIDDEN) if shape.is_obfuscated else found)

    def _key_of(self, text: str) -> tuple[str, bool]:
        """Return the fingerprint, and whether the text is obfuscated. A log repeats few spellings, which are kept."""
        if (known := self._keys.get(spelled := spelling(text))) is None:
            self._spelled += len(text)
            if self._spelled > _MOST_SPELLED:
                self._keys, self._spelled = {}, len(text)
            known = self._keys[spelled] = fingerprint(filled(text)), is_obfuscated(text)
        return known
