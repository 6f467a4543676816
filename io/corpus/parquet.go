package corpus

import (
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/parquetfile"
)

// parquetReader reads the string columns of a Parquet file.
type parquetReader struct {
	*reader
	table *parquetfile.Texts
}

func (r *reader) readParquet(_ input, file *io.SectionReader) error {
	table, err := parquetfile.OpenTexts(file, file.Size())
	if err != nil {
		return err
	}
	p := parquetReader{r, table}
	columns, err := p.sampleColumns()
	if err != nil {
		return err
	}
	chosen, err := r.chooseColumns(columns)
	if err != nil {
		return err
	}
	wanted := []int{chosen.text}
	if r.options.Pairs {
		wanted = append(wanted, chosen.english)
	}
	if err := p.readRows(wanted); err != nil {
		return err
	}
	for i, c := range columns {
		if c.binary || slices.Contains(wanted, i) {
			continue
		}
		if err := p.leaveOutColumn(i); err != nil {
			return err
		}
	}
	return nil
}

func (p parquetReader) sampleColumns() ([]column, error) {
	columns := make([]column, len(p.table.Names))
	for i, name := range p.table.Names {
		columns[i].name = name
		seen := 0
		for row, err := range p.table.Rows(i) {
			if err != nil {
				return nil, err
			}
			columns[i].see(row[0])
			seen++
			if seen == sampleLines {
				break
			}
		}
	}
	return columns, nil
}

func (p parquetReader) readRows(wanted []int) error {
	number := 0
	for row, err := range p.table.Lists(wanted...) {
		if err != nil {
			return err
		}
		var sides [2][][]byte
		copy(sides[:], row)
		for _, texts := range row {
			if err := p.spend(texts); err != nil {
				return err
			}
		}
		number++
		if err := p.emitValues(number, sides[0], sides[1]); err != nil {
			return err
		}
	}
	return nil
}

// leaveOutColumn looks through a column that was not read. Only a guess needs to know how much Arabic it holds.
func (p parquetReader) leaveOutColumn(index int) error {
	for row, err := range p.table.Rows(index) {
		if err != nil {
			return err
		}
		if err := p.ctx.Err(); err != nil {
			return asStorageError(err)
		}
		p.account.leaveOut(p.table.Names[index], row[0])
		if !p.account.guessed && clean.HasArabic(row[0]) {
			break
		}
	}
	return nil
}

func (p parquetReader) spend(texts [][]byte) error {
	const leastCost = 64 // so that endless empty values are stopped as soon as endless text
	cost := 0
	for _, text := range texts {
		cost += max(leastCost, len(text))
	}
	return p.budget.spend(cost)
}
