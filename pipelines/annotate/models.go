package annotate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/fit"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/annotating"
)

// models is the models of a run, open, and how text is segmented for them.
type models struct {
	annotating.Scoring
	build    *builds.Build // empty without one
	open     []*ngram.Model
	releases []func() error
}

func (m *models) close() {
	for _, release := range m.releases {
		_ = release() // they were only read
	}
}

// find opens the models and refuses any that do not fit the scheme or each other. The caller closes them.
func (m *models) find(ctx context.Context, o Options) (err error) {
	m.build = &builds.Build{}
	m.Segmentation = segmentation.Request{Scheme: o.Scheme, Norm: o.Norm, Model: o.Analyser}
	if !analyserfile.IsEmbedded(o.Analyser) {
		file, err := stat(ctx, o.Analyser)
		if err != nil {
			return err
		}
		m.Segmentation.Model, m.AnalyserVersion = file.Path, file.Version
	}
	if o.Build != "" {
		if m.build, err = builds.Open(ctx, o.Build); err != nil {
			return err
		}
		// This is the build itself, which stays the same while later ones are published.
		if m.Segmentation.Build, err = store.Absolute(m.build.Dir); err != nil {
			return err
		}
	}
	if o.Model == "" {
		if o.Model, m.Segmentation.Scheme, err = modelOf(m.build, o.Scheme, o.Order); err != nil {
			return err
		}
	}
	if m.Model, err = m.add(ctx, o.Model); err != nil {
		return err
	}
	if err := m.settleSegmentation(); err != nil {
		return err
	}
	if err := m.addGeneral(ctx, o); err != nil {
		return err
	}
	return m.check(ctx)
}

// stat describes a file by a path that workers can use.
func stat(ctx context.Context, path string) (store.Info, error) {
	path, err := store.Absolute(path)
	if err != nil {
		return store.Info{}, err
	}
	return store.Stat(ctx, path)
}

func (m *models) add(ctx context.Context, path string) (file store.Info, err error) {
	if file, err = stat(ctx, path); err != nil {
		return file, err
	}
	model, release, err := annotating.OpenModel(ctx, file)
	if err == nil {
		m.open, m.releases = append(m.open, model), append(m.releases, release)
	}
	return file, err
}

func (m *models) addGeneral(ctx context.Context, o Options) (err error) {
	if o.GeneralBuild != "" {
		general, err := builds.Open(ctx, o.GeneralBuild)
		if err != nil {
			return err
		}
		if o.GeneralModel, _, err = modelOf(general, m.Segmentation.Scheme, o.Order); err != nil {
			return err
		}
		if m.build.Dir != "" && general.Analyser != m.build.Analyser {
			slog.Warn("the two builds have different analysers; the text is segmented with that of --build")
		}
	}
	if o.GeneralModel == "" {
		return nil
	}
	if m.General, err = m.add(ctx, o.GeneralModel); err == nil && store.Same(m.General.Path, m.Model.Path) {
		return errors.New("the general model is the model itself, so every difference would be 0: give two models")
	}
	return err
}

// modelOf returns a build's model of a scheme and an order, and the scheme's name there. It prefers the binary form.
func modelOf(build *builds.Build, name string, order int) (path, schemeName string, _ error) {
	wanted, _ := segmentation.FindScheme(cmp.Or(name, "TB"), build)
	var all, fitting []builds.File
	for _, kind := range []builds.Kind{builds.Binary, builds.Compact, builds.ARPA} {
		for _, file := range build.Files {
			// The detokenizer's own model is in another spelling than the build's.
			if file.Kind == kind && !strings.Contains(file.Path, "gram-detok.") {
				all = append(all, file)
			}
		}
	}
	var names []string
	for _, file := range all {
		row, _ := segmentation.FindScheme(file.Scheme, build)
		if wanted.Name != "" && row.Same(wanted) {
			fitting = append(fitting, file)
		}
		if !slices.Contains(names, file.Scheme) {
			names = append(names, file.Scheme)
		}
	}
	if name == "" && len(names) == 1 {
		fitting = all
	}
	switch {
	case len(all) == 0:
		return "", "", fmt.Errorf("%s has no language model: build it again with --formats binary", build.Dir)
	case len(fitting) == 0:
		return "", "", fmt.Errorf("%s has no model of scheme %s, only of %s: choose one of those with --scheme",
			build.Dir, cmp.Or(name, "TB"), strings.Join(names, ", "))
	}
	highest := slices.MaxFunc(fitting, func(a, b builds.File) int { return a.Order - b.Order })
	chosen := slices.IndexFunc(fitting, func(file builds.File) bool {
		return file.Order == cmp.Or(order, highest.Order)
	})
	if chosen < 0 {
		return "", "", fmt.Errorf("%s has no model of order %d: its highest is of order %d",
			build.Dir, order, highest.Order)
	}
	return build.Path(fitting[chosen]), fitting[chosen].Scheme, nil
}

// likelySchemes are tried, from the fewest tokens to the most, for a model that records none.
var likelySchemes = []string{"UT", "TB", "D3", "S4", "S5", "SFLM"}

// settleSegmentation takes from the model what the user has not said.
func (m *models) settleSegmentation() error {
	model, request := m.open[0], &m.Segmentation
	request.Scheme = cmp.Or(request.Scheme, model.Meta().Scheme)
	request.Norm = cmp.Or(request.Norm, model.Meta().Norm, string(m.build.Norm))
	if request.Scheme != "" {
		return nil
	}
	for _, name := range likelySchemes {
		row, _ := scheme.Lookup(name)
		if fit.CompareScheme(model, row, arabic.Raw) == "" {
			request.Scheme = name
			slog.Warn(fmt.Sprintf("%s records no scheme, and its tokens look like those of %s with norm %s; "+
				"--scheme and --norm say otherwise", model.Name(), name, cmp.Or(request.Norm, string(arabic.Raw))))
			return nil
		}
	}
	return fmt.Errorf("%s records no scheme, and its tokens do not show one: name it with --scheme", model.Name())
}

func (m *models) check(ctx context.Context) error {
	setup, err := segmentation.Open(ctx, m.Segmentation)
	if err != nil {
		return fmt.Errorf("cannot segment text for %s: %w", m.Model.Path, err)
	}
	row := setup.Format.Scheme
	for _, model := range m.open {
		var mismatch string
		meta := model.Meta()
		recorded, unknown := segmentation.FindScheme(meta.Scheme, m.build)
		if unknown != nil { // it records no scheme, or one of the user's own
			mismatch = fit.CompareScheme(model, row, setup.Norm)
		}
		if unknown == nil && !recorded.Same(row) || meta.Norm != "" && meta.Norm != string(setup.Norm) {
			mismatch = fmt.Sprintf("%s is a model of scheme %s and norm %s", model.Name(), meta.Scheme, meta.Norm)
		}
		if mismatch != "" {
			return fmt.Errorf("%s, but the text would have scheme %s and norm %s: give a model of those, "+
				"or change --scheme and --norm",
				mismatch, row.Name, setup.Norm)
		}
		if model.LogProb([]uint32{ngram.Unknown}) <= ngram.Impossible {
			slog.Warn(model.Name() + " gives <unk> no probability, so one unknown token decides a record's perplexity")
		}
	}
	return nil
}
