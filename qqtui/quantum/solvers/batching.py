"""Many small matrices as a few padded stacks, so that Python pays by the stack."""

from collections.abc import Callable

import numpy as np

from qqtui.support.arrays import Floats, Ints


def batches(shapes: Ints, cost: Callable[..., Floats], overhead: float) -> list[Ints]:
    """The items' numbers in batches, each to be padded to its largest extent on every axis.

    `shapes` has a row for each axis and a column for each item, and `cost` takes those rows. A
    batch is cut in two wherever that saves more than the `overhead` of one more batch.
    """
    found: list[Ints] = []
    pending = [np.arange(shapes.shape[1])] if shapes.size else []
    while pending:
        items = pending.pop()
        own, count = shapes[:, items].astype(float), len(items)
        whole = count * cost(*own.max(axis=1))
        if whole - cost(*own).sum() > overhead:
            orders, counts = np.argsort(own, kind="stable"), np.arange(1, count)
            ordered = own[:, orders]
            first = cost(*np.maximum.accumulate(ordered[..., :-1], axis=2)) * counts
            second = cost(*np.maximum.accumulate(ordered[..., :0:-1], axis=2)) * counts
            totals = first + second[:, ::-1]
            axis, cut = divmod(int(totals.argmin()), count - 1)
            if totals[axis, cut] + overhead < whole:
                pending += [items[orders[axis, cut + 1 :]], items[orders[axis, : cut + 1]]]
                continue
        found.append(np.sort(items))
    return found


def starts(counts: Ints) -> Ints:
    """Where each run begins, when runs of these lengths are laid end to end."""
    return np.cumsum(counts) - counts


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """For each place in those runs, the number of its run and its position in it."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - starts(counts)[owners]


def positions(owners: Ints, lengths: Ints) -> Ints:
    """Where each item begins, when the items of each owner are laid end to end."""
    order = np.argsort(owners, kind="stable")
    before, sorted_owners = starts(lengths[order]), owners[order]
    found = np.empty_like(before)
    found[order] = before - before[np.searchsorted(sorted_owners, sorted_owners)]
    return found
