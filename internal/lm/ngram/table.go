package ngram

import (
	"fmt"
	"math"
)

// A Row is an n-gram, linked to the two n-grams one word shorter inside it by
// their rows. Both links of a unigram are 0.
type Row struct {
	Word             uint32 // the oldest
	Suffix, Context  uint32 // without the oldest word, and without the newest
	LogProb, Backoff float32
}

// A Table is the n-grams of one order in suffix order, for work on a whole model in memory.
type Table []Row

// Tables returns the tables of the lowest orders. The model must have passed Verify.
func Tables(m *Model, orders int) ([]Table, error) {
	tables := make([]Table, orders)
	for i := range tables {
		l := &m.levels[i]
		if l.count > math.MaxUint32 {
			return nil, fmt.Errorf("%s: more than %d %d-grams do not fit in memory",
				m.name, uint32(math.MaxUint32), i+1)
		}
		tables[i] = make(Table, l.count)
		for index := range tables[i] {
			row := &tables[i][index]
			row.Word = uint32(index)
			row.LogProb, row.Backoff = l.weights(int64(index))
		}
		if i > 0 {
			m.link(i+1, tables[i], tables[i-1])
		}
		if err := m.Err(); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// link finds each n-gram's context by extending the context of its suffix.
func (m *Model) link(order int, table, shorter Table) {
	l := &m.levels[order-1]
	for suffix := range shorter {
		from, to, _ := m.levels[order-2].children(int64(suffix), l)
		for index := from; index < to; index++ {
			word := l.word(index)
			context := int64(word)
			if order > 2 {
				context = m.extend(order-2, int64(shorter[suffix].Context), word)
			}
			if context < 0 {
				m.noteDamage(order, index, badContext)
				return
			}
			table[index].Word, table[index].Suffix, table[index].Context = word, uint32(suffix), uint32(context)
		}
	}
}

// FromTables returns the model of the given words, listed by id, and n-grams.
func FromTables(name string, meta Meta, words []string, tables []Table) (*Model, error) {
	counts := make([]int64, len(tables))
	for i, table := range tables {
		counts[i] = int64(len(table))
	}
	layout := NewLayout(meta, words, counts)
	data := append(make([]byte, 0, layout.Size()), layout.Header()...)
	for i, table := range tables {
		var longer Table
		if i+1 < len(tables) {
			longer = tables[i+1]
		}
		isContext := make([]bool, len(table))
		for _, row := range longer {
			isContext[row.Context] = true
		}
		firstChild := 0
		for index, row := range table {
			for firstChild < len(longer) && int(longer[firstChild].Suffix) < index {
				firstChild++
			}
			backoff := storedBackoff(row.Backoff, isContext[index])
			data = layout.arrays[i].appendRecord(data, row.Word, row.LogProb, backoff, int64(firstChild))
		}
	}
	return Load(name, data, nil)
}
