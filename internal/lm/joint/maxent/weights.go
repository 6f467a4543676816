package maxent

import (
	"errors"
	"iter"
	"math"
)

// WholeClass is the Outcome of a weight that belongs to a class.
const WholeClass = math.MaxUint32

// A Weight is a feature with its value.
type Weight struct {
	Context Context
	Class   uint32
	Outcome uint32
	Value   float32
}

// Weights yields the weights context by context, each class before its members.
// The prior comes first and has every outcome, so the weights tell the classes.
func (m *Model) Weights() iter.Seq[Weight] {
	return func(yield func(Weight) bool) {
		contexts := make([]Context, len(m.contexts))
		for context, block := range m.contexts {
			contexts[block] = context
		}
		for block, context := range contexts {
			for feature, end := m.classes.bounds(uint32(block)); feature < end; feature++ {
				if !m.yieldClass(context, feature, yield) {
					return
				}
			}
		}
	}
}

func (m *Model) yieldClass(context Context, feature uint32, yield func(Weight) bool) bool {
	class := m.classes.choices[feature]
	more := yield(Weight{context, class, WholeClass, m.classes.weights[feature]})
	for i, end := m.members.bounds(feature); more && i < end; i++ {
		more = yield(Weight{context, class, m.outcomes[class][m.members.choices[i]], m.members.weights[i]})
	}
	return more
}

// A Builder makes a Model of weights that come as Model.Weights yields them.
// The zero value is ready.
type Builder struct {
	model   Model
	context Context
	class   uint32
}

var errMisplaced = errors.New("the weight is repeated, out of order, or of an outcome that its class lacks")

// Add adds the next weight.
func (b *Builder) Add(w Weight) error {
	if value := float64(w.Value); math.IsNaN(value) || math.IsInf(value, 0) {
		return errors.New("the weight is not a number")
	}
	if b.model.Features() >= math.MaxInt32 {
		return errors.New("the model has too many features: raise the count that a context needs")
	}
	if w.Outcome == WholeClass {
		return b.addClass(w)
	}
	return b.addMember(w)
}

func (b *Builder) addClass(w Weight) error {
	m := &b.model
	if m.contexts == nil {
		m.contexts = map[Context]uint32{}
	}
	if len(m.contexts) == 0 || w.Context != b.context {
		if _, seen := m.contexts[w.Context]; seen {
			return errMisplaced
		}
		m.contexts[w.Context] = uint32(len(m.classes.starts))
		m.classes.addBlock()
	} else if w.Class <= b.class {
		return errMisplaced
	}
	if w.Context == (Context{}) {
		m.outcomes = append(m.outcomes, nil)
	}
	if int64(w.Class) >= int64(len(m.outcomes)) {
		return errMisplaced
	}
	b.context, b.class = w.Context, w.Class
	m.classes.addFeature(w.Class, w.Value)
	m.members.addBlock()
	return nil
}

func (b *Builder) addMember(w Weight) error {
	m := &b.model
	if len(m.contexts) == 0 || w.Context != b.context || w.Class != b.class {
		return errMisplaced
	}
	if w.Context == (Context{}) {
		if m.Predicts(w.Outcome) {
			return errMisplaced
		}
		m.places = append(m.places, make([]place, max(0, int(w.Outcome)+1-len(m.places)))...)
		m.places[w.Outcome] = place{w.Class, uint32(len(m.outcomes[w.Class])), true}
		m.outcomes[w.Class] = append(m.outcomes[w.Class], w.Outcome)
	}
	if !m.Predicts(w.Outcome) || m.places[w.Outcome].class != w.Class {
		return errMisplaced
	}
	m.members.addFeature(m.places[w.Outcome].member, w.Value)
	return nil
}

// Build returns the model and uses the Builder up.
func (b *Builder) Build() (*Model, error) {
	if len(b.model.outcomes) == 0 {
		return nil, errors.New("the model has no outcomes")
	}
	for _, members := range b.model.outcomes {
		if len(members) == 0 {
			return nil, errors.New("the model has a class with no members")
		}
	}
	return &b.model, nil
}
