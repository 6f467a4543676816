package annotate

import (
	"path"
	"path/filepath"

	"github.com/wasl-nlp/wasl/transforms/annotating"
)

const (
	receiptFormat  = "wasl-annotation"
	receiptVersion = 1
)

// A Receipt describes a finished run. It holds no time and no host, so that equal runs have equal receipts.
type Receipt struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// ID is a digest of the program, the inputs, the models and the settings.
	ID string `json:"id"`
	annotating.Summary
	Kept     int64  `json:"kept"`
	Rejected int64  `json:"rejected"`
	Files    []File `json:"files"`
}

// A File is a part of the output, or of the rejected records.
type File struct {
	Name     string `json:"name"`
	Rejected bool   `json:"rejected,omitempty"`
	Input    string `json:"input"`
	Records  int64  `json:"records"`
	Size     int64  `json:"size"`
	CRC32C   uint32 `json:"crc32c"`
}

func newReceipt(id string, summary annotating.Summary, parts []annotating.Part) Receipt {
	r := Receipt{Format: receiptFormat, Version: receiptVersion, ID: id, Summary: summary}
	for _, part := range parts {
		digest := part.Written.Digest
		r.Files = append(r.Files,
			File{nameOf(part.File.Path), part.Rejected, part.Input, part.Records, digest.Size, digest.CRC32C})
		if !part.Rejected {
			r.Kept += part.Records
		}
	}
	r.Rejected = r.Records - r.Kept
	return r
}

func nameOf(file string) string { return path.Base(filepath.ToSlash(file)) }
