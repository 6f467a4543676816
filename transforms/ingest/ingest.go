package ingest

import (
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Chunk is a file of UTF-8 lines, each ended by LF.
type Chunk struct {
	Path string
	// Digest depends on the lines and on HeldOut alone.
	Digest string
	Lines  int
	Bytes  int64
	// HeldOut lists, from 0 and in order, the lines that nothing may learn from.
	HeldOut []int
}

// Summary accounts for the input. It does not depend on how that was sharded.
type Summary struct {
	Counts
	// HeldOut is the number of kept lines that are held out.
	HeldOut int64   `json:"held_out"`
	Inputs  []Input `json:"inputs"`
	// Warnings are whole sentences for the user, who has not seen them yet.
	Warnings []string `json:"-"`
	Files    []File   `json:"-"`
}

// Input accounts for one file, or for the two of a parallel corpus.
type Input struct {
	Path    string `json:"path"`
	English string `json:"english,omitempty"`
	Size    int64  `json:"size"`
	corpus.Form
	Counts
}

// Counts say what became of the lines: Read is Kept plus all of Dropped.
type Counts struct {
	Read    int64            `json:"read"`
	Kept    int64            `json:"kept"`
	Dropped map[string]int64 `json:"dropped,omitempty"`
	// Repaired counts a line once for each kind of repair that it took.
	Repaired map[string]int64 `json:"repaired,omitempty"`
}

// A File is one that was written in the folder given to [Read].
type File struct {
	Name   string
	Digest store.Digest
}

// The names of the files that [Read] writes.
const (
	DroppedFile = "dropped.parquet"
	HeldOutFile = "heldout.txt" // only if lines are held out
	EnglishFile = "english.txt" // only with a parallel corpus
)

// Read adds the stage to a pipeline. Chunks come in input order, parallel
// corpora first; there is one summary. The files that it lists are written in
// dir, unless that is empty. No chunk comes before the input has been found
// fit, so later steps need not wait for the summary.
func Read(s beam.Scope, job stage.Job, plan Plan, dir string) (stage.Items[Chunk], stage.Items[Summary]) {
	plan.output.Dir, plan.output.Scratch = dir, plan.scratch(job)
	s = s.Scope("ingest")
	tasks := plan.listTasks(s, job)
	if slices.ContainsFunc(plan.tasks, task.needsAligning) {
		tasks = alignSides(s, job, tasks)
	}
	audit := auditInput.Apply(s, job, plan.rules, readInput.Apply(s, job, plan.rules, tasks))
	pieces := pickPieces.Apply(s, job, none{}, audit)
	if plan.rules.Deduplicate {
		pieces = deduplicate(s, job, plan.Bytes, pieces)
	}
	if plan.heldOut.Enabled() {
		pieces = holdOut(s, job, plan, pieces)
	}
	chunks := listChunks.Apply(s, job, none{}, pieces)
	if dir != "" && plan.output.English {
		pieces = writeEnglish.Apply(s, job, plan.output, pieces)
	}
	ledgers := pickLedger.Apply(s, job, none{}, audit)
	return chunks, summarize.Apply(s, job, plan.output, stage.Attach(s, ledgers, pieces))
}

type none struct{}
