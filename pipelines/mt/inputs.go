package mt

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// writeInputs writes all of a model but its alignments and phrases.
func (t *training) writeInputs(ctx context.Context, scratch string) ([]builds.File, error) {
	files, err := t.writePairs(ctx)
	if err != nil {
		return nil, err
	}
	kept := slices.DeleteFunc(slices.Clone(t.corpus.Files), func(f builds.File) bool {
		return !slices.Contains([]builds.Kind{builds.Table, builds.Binary, builds.Analyser, builds.Dropped}, f.Kind)
	})
	if err := t.takeFiles(ctx, t.corpus, kept); err != nil {
		return nil, err
	}
	files = append(files, kept...)
	if t.Direction == mtmodel.IntoArabic {
		return files, nil
	}
	model, err := t.estimateEnglish(ctx, scratch)
	return append(files, model), err
}

// writePairs writes the two sides. The build puts the pairs first, and gives other lines no English.
func (t *training) writePairs(ctx context.Context) ([]builds.File, error) {
	arabicFile, englishFile := mtmodel.SourceText, mtmodel.TargetText
	if t.Direction == mtmodel.IntoArabic {
		arabicFile, englishFile = englishFile, arabicFile
	}
	arabicPath, _ := t.corpus.Find(builds.Text, t.corpus.Schemes[0].Row.Name)
	englishPath, _ := t.corpus.Find(builds.Parallel, "")
	var pairs int
	englishDigest, englishErr := rewrite(ctx, store.Join(t.dir, englishFile.Path), englishPath, mtmodel.Tokens,
		func(line []byte) ([]byte, bool) {
			pairs += min(len(line), 1)
			return line, len(line) > 0
		})
	arabicDigest, arabicErr := rewrite(ctx, store.Join(t.dir, arabicFile.Path), arabicPath, mtmodel.Tokens,
		func(line []byte) ([]byte, bool) {
			pairs--
			return line, pairs >= 0
		})
	files := []builds.File{arabicFile.With(arabicDigest), englishFile.With(englishDigest)}
	return files, errors.Join(englishErr, arabicErr)
}

func (t *training) estimateEnglish(ctx context.Context, scratch string) (builds.File, error) {
	config := build.LMConfig{
		Inputs: []string{store.Join(t.dir, mtmodel.TargetText.Path)}, Order: t.Order,
		Binary: store.Join(t.dir, mtmodel.EnglishModel.Path), Scratch: scratch,
		Memory: t.Memory, Slots: t.Slots, Runner: t.Runner,
	}
	config.Reading.Reader = mtmodel.Tokens
	var tokens []byte
	for i, pattern := range t.Monolingual {
		path := store.Join(scratch, "english", strconv.Itoa(i))
		_, err := rewrite(ctx, path, pattern, corpus.Options{Foreign: true}, func(line []byte) ([]byte, bool) {
			tokens = english.AppendTokens(tokens[:0], line)
			return tokens, true
		})
		if err != nil {
			return builds.File{}, err
		}
		config.Inputs = append(config.Inputs, path)
	}
	result, err := build.RunLM(ctx, config)
	return mtmodel.EnglishModel.With(result.Files[config.Binary]), err
}

// rewrite writes the lines of from, as change returns them, up to the first that it does not want.
func rewrite(
	ctx context.Context, to, from string, options corpus.Options, change func(line []byte) ([]byte, bool),
) (store.Digest, error) {
	scanner, err := corpus.Open(ctx, from, options)
	if err != nil {
		return store.Digest{}, err
	}
	defer scanner.Close()
	return store.Write(ctx, to, func(w io.Writer) error {
		var ended []byte
		for scanner.Scan() {
			line, wanted := change(scanner.Bytes())
			if !wanted {
				break
			}
			ended = append(append(ended[:0], line...), '\n')
			if _, err := w.Write(ended); err != nil {
				return err
			}
		}
		return scanner.Err()
	})
}

// takeFiles gives the model some files of another build. On one disk they are linked, and take no more space.
func (t *training) takeFiles(ctx context.Context, other *builds.Build, files []builds.File) error {
	for _, file := range files {
		to, from := store.Join(t.dir, file.Path), other.Path(file)
		if store.IsLocal(to) && store.IsLocal(from) && linkFile(to, from) == nil {
			continue
		}
		if err := copyFile(ctx, to, from); err != nil {
			return err
		}
	}
	return nil
}

func linkFile(to, from string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return os.Link(from, to)
}

func copyFile(ctx context.Context, to, from string) error {
	r, err := store.NewReader(ctx, from, 0, -1)
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = store.Write(ctx, to, func(w io.Writer) error {
		_, err := io.Copy(w, r)
		return err
	})
	return err
}
