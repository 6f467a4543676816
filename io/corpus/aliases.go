package corpus

import "github.com/wasl-nlp/wasl/internal/text/clean"

// Repairs is the set of things that were wrong with a line.
type Repairs = clean.Repairs

// The members of a set of Repairs.
const (
	RepairedControl          = clean.Control
	RepairedDecomposed       = clean.Decomposed
	RepairedInvisible        = clean.Invisible
	RepairedLookAlike        = clean.LookAlike
	RepairedPresentationForm = clean.PresentationForm
	RepairedSpacing          = clean.Spacing
	RepairedUndecodable      = clean.Undecodable
)
