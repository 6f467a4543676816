package build

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// plan is a Config that has been checked, with its defaults filled in.
type plan struct {
	Config
	// id names the build after all that its files depend on.
	id      string
	budget  budget.Budget
	words   wordList
	input   ingest.Plan
	rows    []scheme.Scheme
	norm    arabic.Norm
	methods []detok.Method
	models  []model
}

// newPlan refuses all that can be refused before any work.
func newPlan(ctx context.Context, config Config) (*plan, error) {
	p := &plan{Config: config}
	if err := p.readSettings(); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if err := runner.Check(ctx, p.Runner, p.paths()...); err != nil {
		return nil, err
	}
	if err := p.readFiles(ctx); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	return p, p.checkObjectSizes()
}

func (p *plan) readSettings() (err error) {
	if p.Output == "" {
		return fault.Invalid.Errorf("there is no output: name a folder with --output")
	}
	p.fillDefaults()
	if p.budget, err = budget.New(int64(p.Memory), p.Slots, p.Runner); err != nil {
		return err
	}
	if p.norm, err = arabic.ParseNorm(p.Norm); err != nil {
		return err
	}
	for _, s := range p.Schemes {
		row, err := s.resolve()
		if err != nil {
			return err
		}
		if p.hasScheme(row.Name) {
			return fmt.Errorf("the scheme %s is listed twice: list it once, "+
				"and ask for several models of it with orders", row.Name)
		}
		p.rows = append(p.rows, row)
	}
	for _, name := range p.Methods {
		method, err := detok.ParseMethod(name)
		if err != nil {
			return err
		}
		p.methods = append(p.methods, method)
	}
	for _, format := range p.Formats {
		if !slices.Contains(modelFormats, format) {
			return fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(modelFormats, ", "))
		}
	}
	return cmp.Or(compression.Format(p.Compression).Validate(), p.Iraqi.Validate())
}

func (p *plan) fillDefaults() {
	p.Runner.Memory = int64(cmp.Or(p.Memory, DefaultMemory))
	p.Norm = cmp.Or(p.Norm, string(arabic.Raw))
	p.Compression = cmp.Or(p.Compression, string(compression.None))
	if len(p.Schemes) == 0 {
		p.Schemes = Schemes("TB")
	}
	if p.Formats == nil {
		p.Formats = []string{arpaFormat, binaryFormat, ngramsFormat}
	}
	if p.HeldOut.Enabled() && !slices.Contains(p.Formats, binaryFormat) {
		p.Formats = append(slices.Clip(p.Formats), binaryFormat) // the report scores with it
	}
	if len(p.Methods) == 0 {
		for _, method := range detok.Methods() {
			p.Methods = append(p.Methods, string(method))
		}
	}
	if p.KeepBuilds == nil {
		p.KeepBuilds = new(1)
	}
}

func (p *plan) hasScheme(name string) bool {
	return slices.ContainsFunc(p.rows, func(row scheme.Scheme) bool { return strings.EqualFold(row.Name, name) })
}

// paths lists what the pipeline's workers must be able to reach.
func (p *plan) paths() []string {
	paths := slices.Concat(p.Inputs, p.HeldOut.Files, []string{p.Output, p.Iraqi.Lexicon})
	paths = append(paths, analyserfile.File(p.Analyser.Model))
	for _, parallel := range p.Parallel {
		paths = append(paths, parallel.File, parallel.Arabic, parallel.English)
	}
	return paths
}

// readFiles plans the reading and the models, and names the build.
func (p *plan) readFiles(ctx context.Context) (err error) {
	if err := p.planModels(); err != nil {
		return err
	}
	p.input, err = ingest.NewPlan(ctx, ingest.Params{
		Settings:    p.Settings.Settings,
		Inputs:      p.Inputs,
		Exclude:     p.Output,
		Model:       p.Analyser.Model,
		EscapeMoses: p.EscapeMoses,
		ChunkBytes:  p.budget.ChunkBytes,
		Slots:       p.budget.Slots,
	})
	if err != nil {
		return err
	}
	analyser, err := analyserfile.Open(ctx, p.Analyser.Model)
	if err != nil {
		return err
	}
	var lexicon []store.Info
	if p.Iraqi.Lexicon != "" {
		if lexicon, err = store.List(ctx, p.Iraqi.Lexicon); err != nil || len(lexicon) == 0 {
			return cmp.Or(err, fmt.Errorf("the lexicon %s has no files: give the folder with dictStems and its tables",
				p.Iraqi.Lexicon))
		}
	}
	if p.words, err = p.readVocabulary(ctx); err != nil {
		return err
	}
	p.id = stage.Key(stage.Program(), p.Settings, p.input.Fingerprint, analyser.ID(), lexicon, p.words)[:16]
	return nil
}

// job returns the job that works in the given folder. Scratch is named after
// all that shapes it, so that a run resumes only from one just like itself.
func (p *plan) job(work string) (job stage.Job, err error) {
	work, err = store.Absolute(work)
	job = p.budget.Job(store.Join(work, scratchName, stage.Key(p.id, work, p.budget, p.NoCache)))
	if !p.NoCache {
		job.Cache = store.Join(work, cacheName)
	}
	return job, err
}
