package corpus

import (
	"errors"
	"io"
	"strings"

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
	r.roles, r.groupSizes = rolesOf(columns, chosen), table.GroupSizes()
	return p.readColumns(r.roles)
}

// The roles that a column can have.
const (
	textRole    = 't'
	englishRole = 'e'
	leftOutRole = '-'
	binaryRole  = 'b'
)

func rolesOf(columns []column, chosen sides) string {
	roles := make([]byte, len(columns))
	for i, c := range columns {
		switch {
		case i == chosen.text:
			roles[i] = textRole
		case i == chosen.english:
			roles[i] = englishRole
		case c.binary:
			roles[i] = binaryRole
		default:
			roles[i] = leftOutRole
		}
	}
	return string(roles)
}

// readGroups reads the row groups of a shard.
func (r *reader) readGroups(shard Shard) error {
	r.budget = budget{unread: func() int { return 0 }}
	return r.withRandomAccess(input{path: shard.Path}, func(_ input, file *io.SectionReader) error {
		table, err := parquetfile.OpenTexts(file, file.Size())
		if err != nil {
			return err
		}
		if len(table.Names) != len(shard.Roles) || int64(len(table.GroupSizes())) < shard.End {
			return errors.New("the file has changed since the job began; run it again")
		}
		rowsAbove := table.KeepGroups(int(shard.Start), int(shard.End))
		err = parquetReader{r, table}.readColumns(shard.Roles)
		if failure, ok := errors.AsType[*Error](err); ok && failure.Line > 0 {
			failure.Line += int(rowsAbove)
		}
		return err
	})
}

func (p parquetReader) readColumns(roles string) error {
	wanted := []int{strings.IndexByte(roles, textRole)}
	if p.options.Pairs {
		wanted = append(wanted, strings.IndexByte(roles, englishRole))
	}
	if err := p.readRows(wanted); err != nil {
		return err
	}
	for i, role := range roles {
		if role != leftOutRole {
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
		p.lastLine = number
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
