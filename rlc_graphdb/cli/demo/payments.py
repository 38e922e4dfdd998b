"""The demo's default graph."""

import random
from collections.abc import Iterator
from itertools import accumulate


def payments(accounts: int = 10_000, count: int = 30_000) -> Iterator[tuple[str, str, str]]:
    """Yield `(account)-[:DEBITS]->(payment)-[:CREDITS]->(account)`, where a few accounts are far busier than most."""
    chance = random.Random(0)
    names = [f"account-{number}" for number in range(accounts)]
    weights = list(accumulate((rank + 1) ** -0.6 for rank in range(accounts)))
    payers, payees = (chance.choices(names, cum_weights=weights, k=count) for _ in range(2))
    for number, (payer, payee) in enumerate(zip(payers, payees, strict=True)):
        yield payer, "DEBITS", f"payment-{number}"
        yield f"payment-{number}", "CREDITS", payee
