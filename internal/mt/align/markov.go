package align

import "slices"

// Jumps of up to reach words either way have weights of their own, and all longer ones share one.
// That makes forward-backward quadratic in the sentence's length instead of cubic.
const (
	reach       = 6
	nearJumps   = 2*reach + 1 // jump d has index d+reach
	farJump     = nearJumps
	jumpClasses = nearJumps + 1
)

// negligibleShare is the share of a row's mass below which a position's near jumps are skipped.
const negligibleShare = 1e-4

// jumpWeights is a distribution over the jump classes.
type jumpWeights [jumpClasses]float32

// newJumpWeights adds a prior that peaks at one step forward, which is all the first round has.
func newJumpWeights(counts [jumpClasses]int64) jumpWeights {
	var weights jumpWeights
	var total float32
	for class, count := range counts {
		offStep := float32(class - reach - 1)
		weights[class] = fromUnits(count) + 10/(1+offStep*offStep)
		if class == farJump {
			weights[class] += 2
		}
		total += weights[class]
	}
	scale(weights[:], 1/total)
	return weights
}

// markovScratch is the working memory of forward-backward. A state is the last linked position:
// state 0 is the start and state i+1 is given word i. An unlinked word leaves the state as it is.
type markovScratch struct {
	far      float32            // the weight of every jump
	near     [nearJumps]float32 // what near jumps weigh beyond that
	leave    []float32          // by state: (1 - nullPrior) / the sum of its jumps' weights
	leaving  []float32          // by row and state: forward probability * leave
	inverse  []float32          // by row: 1 / its probability given the rows before
	message  []float32          // by state: the forward, then the backward probability
	weighted []float32          // by state: the backward probability of arriving there
	spread   []float32          // by state, with reach cells of padding at both ends
}

// inferMarkov finds the posteriors and the expected jumps by the forward-backward algorithm.
func (t *trellis) inferMarkov(weights jumpWeights) {
	m := &t.markov
	m.reset(weights, t.given, t.generated)
	clear(m.message)
	m.message[0] = 1
	for j := range t.generated {
		t.forward(j)
	}
	for state := range m.message {
		m.message[state] = 1
	}
	for j := t.generated - 1; j >= 0; j-- {
		t.backward(j)
	}
}

func (m *markovScratch) reset(weights jumpWeights, given, generated int) {
	states := given + 1
	m.leave, m.message, m.weighted = resize(m.leave, states), resize(m.message, states), resize(m.weighted, states)
	m.leaving, m.inverse = resize(m.leaving, states*generated), resize(m.inverse, generated)
	m.spread = resize(m.spread, states+2*reach)

	m.far = weights[farJump] / float32(max(given-reach, reach))
	for class := range m.near {
		m.near[class] = max(weights[class]-m.far, 0)
	}
	for state := range states {
		total := m.far * float32(given)
		for to := max(state-reach, 1); to <= min(state+reach, given); to++ {
			total += m.near[to-state+reach]
		}
		m.leave[state] = (1 - nullPrior) / total
	}
}

// spreadNear convolves from with kernel, and returns the result by state with the sum of from.
func (m *markovScratch) spreadNear(from []float32, kernel *[nearJumps]float32) ([]float32, float32) {
	var total float32
	for _, mass := range from {
		total += mass
	}
	clear(m.spread)
	floor := negligibleShare * total
	for state, mass := range from {
		if mass > floor {
			addScaled((*[nearJumps]float32)(m.spread[state:]), kernel, mass)
		}
	}
	return m.spread[reach:][:len(from)], total
}

// addScaled is written out because it is the innermost loop of training, and the compiler does not unroll.
func addScaled(sum, terms *[nearJumps]float32, factor float32) {
	sum[0] += factor * terms[0]
	sum[1] += factor * terms[1]
	sum[2] += factor * terms[2]
	sum[3] += factor * terms[3]
	sum[4] += factor * terms[4]
	sum[5] += factor * terms[5]
	sum[6] += factor * terms[6]
	sum[7] += factor * terms[7]
	sum[8] += factor * terms[8]
	sum[9] += factor * terms[9]
	sum[10] += factor * terms[10]
	sum[11] += factor * terms[11]
	sum[nearJumps-1] += factor * terms[nearJumps-1]
}

// forward advances the forward probabilities over row j, and keeps its linked share in the posteriors.
func (t *trellis) forward(j int) {
	m := &t.markov
	leaving := m.leaving[j*len(m.message):][:len(m.message)]
	for state, mass := range m.message {
		leaving[state] = mass * m.leave[state]
	}
	near, left := m.spreadNear(leaving, &m.near)
	far, stay := m.far*left, nullPrior*t.unlinked[j]

	linked, total := t.posteriors(j), stay
	for i, emission := range t.emissions(j) {
		linked[i] = (far + near[i+1]) * emission
		total += linked[i]
	}
	inverse := 1 / total
	m.inverse[j] = inverse
	m.message[0] *= stay * inverse
	for i, mass := range linked {
		m.message[i+1] = (mass + stay*m.message[i+1]) * inverse
	}
}

// backward finishes the posteriors of row j and moves the backward probabilities to the row before.
func (t *trellis) backward(j int) {
	m := &t.markov
	inverse, posteriors := m.inverse[j], t.posteriors(j)
	var linked float32
	m.weighted[0] = 0
	for i, emission := range t.emissions(j) {
		onward := m.message[i+1] * inverse
		m.weighted[i+1] = emission * onward
		posteriors[i] *= onward
		linked += posteriors[i]
		if posteriors[i] > negligibleLink {
			t.countJumps(j, i+1, posteriors[i])
		}
	}
	stay := nullPrior * t.unlinked[j] * inverse
	t.unlinked[j] = max(1-linked, 0)

	mirrored := m.near
	slices.Reverse(mirrored[:])
	near, arrived := m.spreadNear(m.weighted, &mirrored)
	far := m.far * arrived
	for state, leave := range m.leave {
		m.message[state] = leave*(far+near[state]) + stay*m.message[state]
	}
}

// countJumps shares the belief that row j is in a state among the jumps that lead there.
func (t *trellis) countJumps(j, to int, belief float32) {
	m := &t.markov
	leaving := m.leaving[j*len(m.message):]
	for from := max(to-reach, 0); from <= min(to+reach, t.given); from++ {
		class := to - from + reach
		count := leaving[from] * (m.far + m.near[class]) * m.weighted[to]
		t.jumpCounts[class] += count
		belief -= count
	}
	t.jumpCounts[farJump] += max(belief, 0)
}
