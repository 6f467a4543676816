package corpus

import (
	"io"

	"github.com/wasl-nlp/wasl/io/parquetfile"
)

func (r *reader) readParquet(_ input, file *io.SectionReader) error {
	table, err := parquetfile.OpenTexts(file, file.Size())
	if err != nil {
		return err
	}
	columns, err := parquetColumns(table)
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
	number := 0
	for row, err := range table.Rows(wanted...) {
		if err != nil {
			return err
		}
		var texts [2][]byte
		copy(texts[:], row)
		const leastCost = 64 // so that endless empty rows are stopped as soon as endless text
		if err := r.budget.spend(max(leastCost, len(texts[0])+len(texts[1]))); err != nil {
			return err
		}
		number++
		if err := r.emitValue(number, texts[0], texts[1]); err != nil {
			return err
		}
	}
	return nil
}

func parquetColumns(table *parquetfile.Texts) ([]column, error) {
	columns := make([]column, len(table.Names))
	for i, name := range table.Names {
		columns[i].name = name
		seen := 0
		for row, err := range table.Rows(i) {
			if err != nil {
				return nil, err
			}
			columns[i].see(string(row[0]))
			seen++
			if seen == sampleLines {
				break
			}
		}
	}
	return columns, nil
}
