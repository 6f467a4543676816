package build

import (
	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// turns lets only so many outputs be made at once, since each needs scratch space while it is made.
type turns struct {
	atOnce int
	shards stage.Items[segmenting.Shard]
	// entries are those of the outputs so far.
	entries []stage.Items[builds.Manifest]
}

// next returns the shards, held back until the next output may start.
func (t *turns) next(s beam.Scope) stage.Items[segmenting.Shard] {
	if len(t.entries) < t.atOnce {
		return t.shards
	}
	return stage.After(s, t.shards, t.entries[len(t.entries)-t.atOnce])
}

func (t *turns) add(entry stage.Items[builds.Manifest]) { t.entries = append(t.entries, entry) }

// modelsAtOnce returns how many models are estimated side by side. With many slots, that fills
// those which one model leaves idle at its barriers; but the disk must have room for them all.
func (p *plan) modelsAtOnce() int {
	const slotsEach = 8
	atOnce := int64(min(p.budget.Slots/slotsEach, len(p.models)))
	if f := p.forecast(); f.Free >= 0 && f.Scratch > 0 {
		atOnce = min(atOnce, 1+(f.Free-f.Total())/f.Scratch)
	}
	return int(max(atOnce, 1))
}
