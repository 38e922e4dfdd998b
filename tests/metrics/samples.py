from collections import Counter

from prometheus_client.parser import text_string_to_metric_families


def samples_in(text):
    """Return each of our samples by its name and the values of its labels, which are in the order of their names."""
    samples = (each for family in text_string_to_metric_families(text) for each in family.samples)
    ours = [each for each in samples if each.name.startswith("rlc_")]
    found = Counter({(each.name, *(each.labels[name] for name in sorted(each.labels))): each.value for each in ours})
    assert len(found) == len(ours), "a series stands twice"
    return found


def by_label(samples, name):
    """Return those of one metric's values that are not zero."""
    return {" ".join(key[1:]): value for key, value in samples.items() if key[0] == name and value}
