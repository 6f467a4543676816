package mtmodel

import (
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/parquetfile"
)

// ParquetFormat is that of the phrase table's Parquet parts.
var ParquetFormat = parquetfile.Format{Name: "phrase table", Version: 1}

// ParquetPart is one of the files that hold the phrase and reordering tables as Parquet.
func ParquetPart(number int) builds.File {
	return builds.File{Path: fmt.Sprintf("phrases/part-%05d.parquet", number), Kind: "phrases"}
}

type parquetRow struct {
	Source                string  `parquet:"source"`
	Target                string  `parquet:"target"`
	InversePhrase         float32 `parquet:"inverse_phrase"`
	InverseLexical        float32 `parquet:"inverse_lexical"`
	DirectPhrase          float32 `parquet:"direct_phrase"`
	DirectLexical         float32 `parquet:"direct_lexical"`
	PreviousMonotone      float32 `parquet:"previous_monotone"`
	PreviousSwap          float32 `parquet:"previous_swap"`
	PreviousDiscontinuous float32 `parquet:"previous_discontinuous"`
	NextMonotone          float32 `parquet:"next_monotone"`
	NextSwap              float32 `parquet:"next_swap"`
	NextDiscontinuous     float32 `parquet:"next_discontinuous"`
	Links                 string  `parquet:"links"`
	SourceCount           int64   `parquet:"source_count"`
	TargetCount           int64   `parquet:"target_count"`
	Count                 int64   `parquet:"count"`
}

// WriteParquet writes rows as one Parquet file.
func WriteParquet(w io.Writer, rows []phrase.Row) error {
	const batchRows = 1024
	writer, err := parquetfile.NewWriter[parquetRow](w, ParquetFormat, nil, parquet.MaxRowsPerRowGroup(1<<20))
	if err != nil {
		return err
	}
	var batch []parquetRow
	var links []bitext.Link
	var text []byte
	for chunk := range slices.Chunk(rows, batchRows) {
		batch = batch[:0]
		for _, r := range chunk {
			links = r.Links.Append(links[:0])
			text = bitext.AppendLinks(text[:0], links)
			batch = append(batch, parquetRow{
				r.Source, r.Target, r.Scores[0], r.Scores[1], r.Scores[2], r.Scores[3],
				r.Previous[0], r.Previous[1], r.Previous[2], r.Next[0], r.Next[1], r.Next[2],
				string(text), int64(r.SourceCount), int64(r.TargetCount), int64(r.Count),
			})
		}
		if _, err := writer.Write(batch); err != nil {
			return err
		}
	}
	return writer.Close()
}
