package enrich

import "slices"

// Writer is how much the spelling of a line can be trusted.
type Writer uint8

const (
	careful  Writer = iota
	careless        // has made a plain slip
	reducing        // wrote no hamza on an alif and no alif maqsura
	writers
)

// WriterOf judges a line by its words.
func WriterOf(line []*Word) Writer {
	switch {
	case !slices.ContainsFunc(line, func(w *Word) bool { return w.written != 0 }):
		return reducing
	case slices.ContainsFunc(line, func(w *Word) bool { return w.slip }):
		return careless
	}
	return careful
}

// costs is what it takes, in nats, to overrule each kind of writer.
type costs [writers]float32

var (
	addHamza       = costs{careful: 2.5, careless: 0.3}
	changeHamza    = costs{careful: 4.5, careless: 3}
	dropInnerHamza = costs{careful: 4, careless: 4} // besides changeHamza; nobody writes هنأت by mistake
	toYa           = costs{careful: 3, careless: 1.5}
	toMaqsura      = costs{careful: 4.5, careless: 3}
)

func (c *costs) add(other costs) {
	for writer := range c {
		c[writer] += other[writer]
	}
}

// costOf sums the changes that turn what was written into what was meant.
func costOf(sites []site, written, meant variant) (total costs) {
	for _, s := range sites {
		var change costs
		switch from := s.form(written); {
		case from == s.form(meant):
		case s.isYa() && from == 0:
			change = toMaqsura
		case s.isYa():
			change = toYa
		case from == 0:
			change = addHamza
		default:
			change = changeHamza
		}
		total.add(change)
	}
	return total
}
