package segmentation

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/builds"
)

// Request is the user's choice. Every field may be empty.
type Request struct {
	Scheme string // a name, or switches in YAML braces; TB by default
	Norm   string // the build's by default, or raw
	Model  string // a file or "dialect"; the build's by default, or the embedded one
	Build  string // a folder written by wasl build, to segment as it did
}

// Setup is a resolved Request.
type Setup struct {
	Model  *analyser.Model
	Norm   arabic.Norm
	Format scheme.Format
}

// Open reads what a request names.
func Open(ctx context.Context, r Request) (*Setup, error) {
	build := &builds.Build{}
	var s Setup
	var err error
	if r.Build != "" {
		if build, err = builds.Open(ctx, r.Build); err != nil {
			return nil, err
		}
	}
	if s.Format.Scheme, err = FindScheme(cmp.Or(r.Scheme, "TB"), build); err != nil {
		return nil, err
	}
	if s.Norm, err = arabic.ParseNorm(cmp.Or(r.Norm, string(build.Norm))); err != nil {
		return nil, err
	}
	if s.Format.Scheme.Affixes {
		if s.Format.Affixes, err = openAffixes(ctx, build); err != nil {
			return nil, err
		}
	}
	if s.Model, err = openModel(ctx, r.Model, build); err != nil {
		return nil, err
	}
	return &s, nil
}

// NewAnalyser returns an analyser that finds all that the format needs.
func (s *Setup) NewAnalyser() *analyser.Analyser {
	return analyser.New(s.Model, analyser.Options{Norm: s.Norm, Tags: s.Format.Scheme.NeedsTags()})
}

// FindScheme is ParseScheme that also knows the schemes that a build defined.
func FindScheme(text string, build *builds.Build) (scheme.Scheme, error) {
	if build == nil {
		return ParseScheme(text)
	}
	for _, built := range build.Schemes {
		if strings.EqualFold(built.Row.Name, text) {
			return built.Row, nil
		}
	}
	return ParseScheme(text)
}

// ParseScheme reads the name of a built-in scheme, or switches in YAML braces.
func ParseScheme(text string) (scheme.Scheme, error) {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return scheme.Lookup(text)
	}
	row := scheme.Scheme{Name: "custom"}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&row); err != nil {
		return row, fmt.Errorf("a scheme's switches are wa, fa, prepositions, future, article, pronouns, fused, "+
			"question, contractions, parts and features: %w", err)
	}
	return row, row.Validate()
}

func openModel(ctx context.Context, path string, build *builds.Build) (*analyser.Model, error) {
	if path != "" {
		return analyserfile.Open(ctx, path)
	}
	path, _ = build.Find(builds.Analyser, "")
	model, err := analyserfile.Open(ctx, path)
	if err == nil && path == "" && build.Analyser != "" && build.Analyser != model.ID() {
		slog.WarnContext(ctx, fmt.Sprintf("%s was made with the embedded analyser of an earlier Wasl, "+
			"so some words are now split differently: build it again to match them", build.Dir))
	}
	return model, err
}

// openAffixes reads the one affix segmenter of a build, whatever its scheme is called there.
func openAffixes(ctx context.Context, build *builds.Build) (*iraqi.Segmenter, error) {
	path, ok := build.Find(builds.Analyser, iraqi.SchemeName)
	if !ok {
		return nil, fmt.Errorf("scheme %s is learnt from a corpus: run wasl build --schemes %[1]s, "+
			"and name that build with --build", iraqi.SchemeName)
	}
	return analyserfile.OpenAffixes(ctx, path)
}
