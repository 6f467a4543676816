package main

import (
	"fmt"
	"io"
	"path"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

func size(bytes int64) string { return humanize.IBytes(uint64(bytes)) }

// printBuild says what a build holds and where it is.
func printBuild(out io.Writer, output string, result build.Result) error {
	dir := result.Dir
	if store.IsLocal(output) {
		dir = store.Join(output, "current")
	}
	if result.Unchanged {
		_, err := fmt.Fprintf(out, "Nothing has changed: %s is up to date.\n", dir)
		return err
	}
	var lines int64
	for _, input := range result.Inputs {
		lines += input.Lines
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "Built %s from %s lines in %s.\n",
		dir, humanize.Comma(lines), english.Plural(len(result.Inputs), "file", ""))
	if reused := result.Counters["segments reused"]; reused > 0 {
		fmt.Fprintf(w, "Chunks segmented: %d new, %d reused. Counted: %d new, %d reused.\n",
			result.Counters["segments computed"], reused,
			result.Counters["counts computed"], result.Counters["counts reused"])
	}
	fmt.Fprint(w, "\n  scheme\ttokens\ttypes\n")
	for _, s := range result.Schemes {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", s.Row.Name, humanize.Comma(s.Tokens), humanize.Comma(s.Types))
	}
	fmt.Fprintln(w)
	for _, file := range foldTables(result.Files) {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", file.Path, size(file.Size), describeKind(file.Kind))
	}
	fmt.Fprint(w, "  manifest.json\t\tinputs, settings, statistics and checksums\n")
	return w.Flush()
}

// foldTables lists a folder of Parquet files as one entry.
func foldTables(files []builds.File) (folded []builds.File) {
	for _, file := range files {
		if file.Kind == builds.NGrams || file.Kind == builds.Evaluation {
			file.Path = path.Dir(file.Path) + "/"
		}
		if last := len(folded) - 1; last >= 0 && folded[last].Path == file.Path {
			folded[last].Size += file.Size
		} else {
			folded = append(folded, file)
		}
	}
	return folded
}

func describeKind(kind builds.Kind) string {
	return map[builds.Kind]string{
		builds.Text:       "segmented text",
		builds.Table:      "detokenization table",
		builds.NGrams:     "n-grams with counts, probabilities and back-offs",
		builds.ARPA:       "language model, as ARPA",
		builds.Binary:     "language model, memory-mapped",
		builds.Compact:    "language model, quantized and memory-mapped",
		builds.Counts:     "counts for other models",
		builds.Report:     "the schemes compared",
		builds.Evaluation: "the report's tables",
		builds.Analyser:   "what segmented the text",
		builds.HeldOut:    "the lines kept out of training",
		builds.Dropped:    "the lines that were dropped, if any, and why",
		builds.Parallel:   "the English side",
	}[kind]
}

func printForecast(out io.Writer, f build.Forecast) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "The build would read %s of about %s words, and write:\n\n",
		english.Plural(f.Files, "file", ""), humanize.Comma(f.Words))
	for _, output := range f.Outputs {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", output.Name, size(output.Bytes), strings.Join(output.Formats, ", "))
	}
	fmt.Fprintf(w, "  cache\t%s\tkept for the next build\n  scratch\t%s\tat its peak\n", size(f.Cache), size(f.Scratch))
	fmt.Fprintf(w, "\nIt needs about %s of disk space", size(f.Total()))
	if f.Free >= 0 {
		fmt.Fprintf(w, ", and %s is free", size(f.Free))
	}
	fmt.Fprintln(w, ".")
	return w.Flush()
}
