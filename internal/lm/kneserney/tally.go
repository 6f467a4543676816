package kneserney

// Tally measures some n-grams of one order, so that their place in an output
// is known before they are formatted.
type Tally struct {
	Grams int64
	// TextBytes is the length of the n-grams' words with a space between each two.
	TextBytes int64
}

// Add adds other to t.
func (t *Tally) Add(other Tally) {
	t.Grams += other.Grams
	t.TextBytes += other.TextBytes
}

// Tallies has a tally for each partition and order. It is a plain list of numbers, which travels fastest.
type Tallies []int64

const tallyFields = 2

func (m *Model) newTallies() Tallies {
	return make(Tallies, tallyFields*m.Plan.Partitions()*len(m.Orders))
}

func (m *Model) tallyIndex(partition, order int) int {
	return tallyFields * (partition*len(m.Orders) + order - 1)
}

func (t Tallies) count(index, textBytes int) {
	t[index]++
	t[index+1] += int64(textBytes)
}

// AddTallies adds up one or more lists of tallies, in the room of the first.
func AddTallies(lists []Tallies) Tallies {
	for _, list := range lists[1:] {
		for i, n := range list {
			lists[0][i] += n
		}
	}
	return lists[0]
}

// TalliesOf returns a partition's tally of each order, given the sum of what all partitions sent.
func (m *Model) TalliesOf(partition int, sum Tallies) []Tally {
	tallies := make([]Tally, len(m.Orders))
	for i := range tallies {
		index := m.tallyIndex(partition, i+1)
		tallies[i] = Tally{sum[index], sum[index+1]}
	}
	return tallies
}
