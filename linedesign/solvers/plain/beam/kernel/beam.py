"""The beam: a fixed number of the best-ranked states, with at most one for each set of covered items."""

from linedesign.solvers.evaluate.arrays import NONE, Ints, inlined
from linedesign.solvers.plain.beam.kernel.records import HASH, LOST, PARENT, SIZE, THRESHOLD, Beam, Scratch

# Any large odd number: it sends states that differ only in the installed stations passed to different buckets.
_SCATTER = 40503


@inlined
def admit(beam: Beam, s: Scratch, filled: int, score: float, bound: float, rank: float, bonus: float) -> None:
    """Keep the state that the open station leads to.

    It replaces a dearer state that covers the same items or, if the beam is full, the worst-ranked one.
    """
    bucket = (s.counts[HASH] ^ s.key[-1] * _SCATTER) & (len(beam.table) - 1)
    state = beam.table[bucket]
    if state != NONE and _same_key(beam, state, s.key):
        if score >= beam.scores[state]:
            return
    elif s.counts[SIZE] < len(beam.heap):
        state = s.counts[SIZE]
        beam.heap[state] = beam.places[state] = state
        s.counts[SIZE] += 1
    else:
        state = beam.heap[0]
        lose(s, beam.bounds[state])
    beam.table[bucket] = state
    for word in range(len(s.key)):
        beam.keys[state, word] = s.key[word]
    for slot in range(filled):
        beam.loads[state, slot] = s.chosen[slot]
    beam.loads[state, filled] = NONE
    beam.scores[state], beam.bounds[state], beam.ranks[state], beam.bonuses[state] = score, bound, rank, bonus
    beam.parents[state] = s.counts[PARENT]
    _restore_heap(beam, beam.places[state], s.counts[SIZE])
    if s.counts[SIZE] == len(beam.heap):
        s.levels[THRESHOLD] = beam.ranks[beam.heap[0]]


@inlined
def lose(s: Scratch, bound: float) -> None:
    """Note a state that is dropped for lack of room or time. Lines as cheap as its bound may then be missed."""
    s.levels[LOST] = min(s.levels[LOST], bound)


@inlined
def _same_key(beam: Beam, state: int, key: Ints) -> bool:
    differences = 0
    for word in range(len(key)):
        differences |= beam.keys[state, word] ^ key[word]
    return differences == 0


@inlined
def _restore_heap(beam: Beam, place: int, size: int) -> None:
    """Move the state at this place up or down, until each state ranks no better than those below it."""
    heap, ranks = beam.heap, beam.ranks
    state = heap[place]
    while True:
        other = (place - 1) // 2
        if place == 0 or ranks[heap[other]] >= ranks[state]:
            other = 2 * place + 1
            if other + 1 < size and ranks[heap[other + 1]] > ranks[heap[other]]:
                other += 1
            if other >= size or ranks[heap[other]] <= ranks[state]:
                return
        heap[place], heap[other] = heap[other], state
        beam.places[heap[place]], beam.places[state] = place, other
        place = other
