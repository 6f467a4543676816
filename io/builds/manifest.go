package builds

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/store"
)

const manifestName = "manifest.json"

var manifestFormat = format{"wasl-build", 1}

// Manifest describes a build. It holds no time and no host, so that equal
// builds have equal manifests.
type Manifest struct {
	// Formats gives the version of each format that Files are written in.
	Formats  map[string]int  `json:"formats,omitempty"`
	Settings json.RawMessage `json:"settings,omitempty"`
	Norm     arabic.Norm     `json:"norm,omitempty"`
	// Analyser is the digest of the analyser's model.
	Analyser string  `json:"analyser,omitempty"`
	Inputs   []Input `json:"inputs"`
	// Ingest tells what reading dropped, repaired and held out.
	Ingest   json.RawMessage `json:"ingest,omitempty"`
	Warnings []string        `json:"warnings,omitempty"`
	Schemes  []Scheme        `json:"schemes"`
	Models   []Model         `json:"models,omitempty"`
	Files    []File          `json:"files"`
}

// Input is a file that a build read.
type Input struct {
	Path  string `json:"path"`
	Size  int64  `json:"size"`
	Lines int64  `json:"lines"`
}

// Scheme is a segmentation scheme and its statistics.
type Scheme struct {
	Row    scheme.Scheme `json:"row"`
	Tokens int64         `json:"tokens"`
	Types  int64         `json:"types"`
}

// Model is a language model's statistics.
type Model struct {
	// Name is the path of the model's files without their extensions.
	Name   string `json:"name"`
	Scheme string `json:"scheme"`
	// NGrams and Discounts (of counts 1, 2, and 3 or more) start at unigrams.
	NGrams    []int64      `json:"ngrams"`
	Discounts [][3]float64 `json:"discounts"`
}

// File is one of a build's outputs.
type File struct {
	// Path is relative to the build's folder, with forward slashes.
	Path   string `json:"path"`
	Kind   Kind   `json:"kind"`
	Scheme string `json:"scheme,omitempty"`
	Order  int    `json:"order,omitempty"`
	Size   int64  `json:"size"`
	CRC32C uint32 `json:"crc32c"`
}

// With returns the file with the size and checksum that its writer reported.
func (f File) With(digest store.Digest) File {
	f.Size, f.CRC32C = digest.Size, digest.CRC32C
	return f
}

// Kind says what a file holds.
type Kind string

// The kinds of file.
const (
	Text       Kind = "text"       // segmented text
	Table      Kind = "table"      // a detokenization table
	NGrams     Kind = "ngrams"     // n-grams with counts, probabilities and back-offs
	ARPA       Kind = "arpa"       // a language model as text
	Binary     Kind = "binary"     // a language model to map into memory
	Compact    Kind = "compact"    // a binary model, quantized
	Counts     Kind = "counts"     // raw n-gram counts
	Report     Kind = "report"     // the evaluation as a page
	Evaluation Kind = "evaluation" // the tables behind the report
	Analyser   Kind = "analyser"   // the analyser's model
	HeldOut    Kind = "heldout"    // lines kept out of the tables and models
	Dropped    Kind = "dropped"    // lines that reading refused, and why
	Parallel   Kind = "parallel"   // the other side of a parallel corpus
)

// format heads every JSON file of this package.
type format struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// storedManifest is a manifest.json. Only that of an output folder has a Build.
type storedManifest struct {
	format
	Build string `json:"build,omitempty"`
	Manifest
}

func parseManifest(path string, data []byte) (storedManifest, error) {
	var stored storedManifest
	if err := manifestFormat.decode(path, data, &stored); err != nil {
		return stored, err
	}
	if stored.Build != "" && !validID(stored.Build) {
		return stored, fault.Damaged.Errorf("%s is damaged: %q is not the name of a build", path, stored.Build)
	}
	for _, file := range stored.Files {
		if !validPath(file.Path) {
			return stored, fault.Damaged.Errorf("%s is damaged: %q lies outside the build", path, file.Path)
		}
	}
	return stored, nil
}

func validPath(path string) bool {
	return fs.ValidPath(path) && path != "." && !strings.Contains(path, `\`)
}

func validID(id string) bool { return validPath(id) && !strings.Contains(id, "/") }

func (f format) decode(path string, data []byte, into any) error {
	var found format
	switch err := json.Unmarshal(data, &found); {
	case err != nil:
		return fault.Damaged.Errorf("%s is damaged, or Wasl did not write it: %w", path, err)
	case found.Format != f.Format:
		return fault.Invalid.Errorf("%s is not a file that Wasl wrote: choose another folder", path)
	case found.Version > f.Version:
		return fault.Invalid.Errorf("%s is of version %d and this Wasl reads up to version %d: upgrade Wasl",
			path, found.Version, f.Version)
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fault.Damaged.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}

func encode(value any) ([]byte, error) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return nil, fmt.Errorf("encoding a manifest: %w", err)
	}
	return buffer.Bytes(), nil
}
