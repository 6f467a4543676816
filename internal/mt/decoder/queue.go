package decoder

// A queue hands out its items by falling priority. container/heap's interface calls and boxing
// would double the time that the search spends here.
type queue[T any] []ranked[T]

type ranked[T any] struct {
	priority float64
	item     T
}

// order makes a queue of items that were appended in any order.
func (q queue[T]) order() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i, q[i])
	}
}

func (q *queue[T]) push(priority float64, item T) {
	*q = append(*q, ranked[T]{})
	heap, i := *q, len(*q)-1
	for ; i > 0 && heap[(i-1)/2].priority < priority; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = ranked[T]{priority, item}
}

func (q *queue[T]) pop() T {
	first, last := (*q)[0].item, (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	if len(*q) > 0 {
		q.sink(0, last)
	}
	return first
}

// sink puts r in place of element i, or as far below it as r belongs.
func (q queue[T]) sink(i int, r ranked[T]) {
	for child := 2*i + 1; child < len(q); i, child = child, 2*child+1 {
		if child+1 < len(q) && q[child+1].priority > q[child].priority {
			child++
		}
		if q[child].priority <= r.priority {
			break
		}
		q[i] = q[child]
	}
	q[i] = r
}
