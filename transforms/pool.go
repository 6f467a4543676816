package transforms

import "sync"

// A pool lets the DoFns of a worker share one value for each set of options.
// It forgets a value when its last user ends, so that a later pipeline sees newer files.
type pool[Options comparable, V any] struct {
	mu     sync.Mutex
	values map[Options]V
	users  map[Options]int
}

// acquire returns the value for some options, which it opens unless it is in use.
// A call that succeeds must be matched by one of release.
func (p *pool[Options, V]) acquire(options Options, open func() (V, error)) (V, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.values == nil {
		p.values, p.users = map[Options]V{}, map[Options]int{}
	}
	if p.users[options] == 0 {
		value, err := open()
		if err != nil {
			return value, err
		}
		p.values[options] = value
	}
	p.users[options]++
	return p.values[options], nil
}

// release reports whether the caller was the value's last user.
func (p *pool[Options, V]) release(options Options) (last bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.users[options]--
	if p.users[options] > 0 {
		return false
	}
	delete(p.values, options)
	delete(p.users, options)
	return true
}
