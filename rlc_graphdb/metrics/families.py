"""Puts the values of the metrics into the form that `prometheus_client` collects."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric

from rlc_graphdb.metrics import BUCKETS, METRICS, MIRROR_GAUGES, SUM, Counter, Histogram, Values

_BOUNDS = (*map(str, BUCKETS), "+Inf")


def families(values: Mapping[str, Values], mirrors: Sequence[Mapping[str, Any]]) -> Iterator[Metric]:
    """Give every metric. Each of `mirrors` is a mirror's status, with the name of its `worker`."""
    for metric in METRICS:
        own = values.get(metric.name, {})
        yield _histogram(metric, own) if isinstance(metric, Histogram) else counter_family(metric, own)
    for gauge in MIRROR_GAUGES:
        family = GaugeMetricFamily(gauge.name, gauge.meaning, labels=gauge.labels)
        for mirror in mirrors:
            if mirror[gauge.key] is not None:
                family.add_metric([str(mirror[label]) for label in gauge.labels], mirror[gauge.key])
        yield family


def counter_family(counter: Counter, values: Values) -> Metric:
    family = CounterMetricFamily(counter.name, counter.meaning, labels=counter.labels)
    for label, value in (dict.fromkeys(counter.known, 0.0) | values).items():
        family.add_metric([label], value)
    return family


def _histogram(histogram: Histogram, values: Values) -> Metric:
    family = HistogramMetricFamily(histogram.name, histogram.meaning, labels=histogram.labels)
    for labels in sorted({labels for labels, _ in values}):
        counts = accumulate(values.get((labels, bucket), 0) for bucket in range(len(_BOUNDS)))
        family.add_metric(labels, list(zip(_BOUNDS, counts, strict=True)), values.get((labels, SUM), 0))
    return family
