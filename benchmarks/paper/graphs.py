"""The paper's graphs. A label is named by its digits."""

from pathlib import Path

import numpy as np

from benchmarks.graphs import RandomGraph, uniform, with_zipf_types


def erdos_renyi(vertex_count: int, degree: int, label_count: int) -> RandomGraph:
    return with_zipf_types(uniform(vertex_count, vertex_count * degree), label_count)


def barabasi_albert(vertex_count: int, degree: int, label_count: int) -> RandomGraph:
    """A complete graph grows by vertices that each join `degree` older ones, chosen by degree, in either direction."""
    random = np.random.default_rng(0)
    core = np.argwhere(~np.eye(degree + 1, dtype=np.bool_))
    newcomers = np.repeat(np.arange(degree + 1, vertex_count), degree)
    ends = np.concatenate([core, np.column_stack([newcomers, newcomers])]).ravel()
    # To choose by degree is to copy one end of an older edge, which may itself be a copy.
    origin = np.arange(len(ends))
    origin[core.size + 1 :: 2] = random.integers(core.size + 2 * degree * (newcomers - degree - 1))
    while ((older := origin[origin]) != origin).any():
        origin = older
    edges = ends[origin].reshape(-1, 2)
    edges[len(core) :] = random.permuted(edges[len(core) :], axis=1)
    return with_zipf_types(RandomGraph(vertex_count, edges[:, 0], edges[:, 0], edges[:, 1], ()), label_count)


def advogato(folder: Path) -> RandomGraph:
    sources, labels, targets = np.loadtxt(folder / "advogato.tsv.gz", np.int64, skiprows=1).T
    return RandomGraph(int(max(sources.max(), targets.max())) + 1, sources, labels, targets, ("0", "1", "2"))


MODELS = {"ER": erdos_renyi, "BA": barabasi_albert}
