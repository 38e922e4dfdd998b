"""The clients of a differential run under `auto`, in which either side may win a hedge."""

from contextlib import ExitStack, contextmanager

from tests.histories.clients import DEFAULT_FETCH_SIZE, random_call
from tests.histories.front_ends import FRONT_ENDS, FrontEnds


class HedgedClients:
    def __init__(self, clients):
        self._clients = clients

    def outcome(self, chance, number, text, values, rows):
        """The text's `number` picks the client, so that all of its draws meet the same caches."""
        front_end, client = self._clients[number % len(self._clients)]
        call = random_call(chance, client, text, values, rows)
        found = client.outcome(call)
        found.how = f"{front_end}, {call}; {found.how}"
        return found


@contextmanager
def hedged_clients(server, seed, use_mirror=True):
    with FrontEnds(server, seed) as front_ends, ExitStack() as stack:
        name = "hedged" if use_mirror else "hedged slices"
        kinds = [(front_end, size) for size in (DEFAULT_FETCH_SIZE, 2) for front_end in FRONT_ENDS]
        yield HedgedClients([(each, stack.enter_context(front_ends.client(each, name, size))) for each, size in kinds])
