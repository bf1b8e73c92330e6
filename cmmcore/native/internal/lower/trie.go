package lower

import "iter"

// A trie maps small natural numbers to values, with the zero value for absent.
// It is persistent: a branch keeps the one that it started from at no cost,
// and merging two takes time only where they differ. The nil trie is empty.
type trie[T comparable] struct {
	value    T // at key 0
	children [fanOut]*trie[T]
}

const fanOut = 4

// split returns the child that holds a key other than 0, and the key there.
func split(key int) (child, rest int) { return (key - 1) % fanOut, (key - 1) / fanOut }

func (t *trie[T]) get(key int) (value T) {
	for t != nil && key > 0 {
		var child int
		child, key = split(key)
		t = t.children[child]
	}
	if t == nil {
		return value
	}
	return t.value
}

func (t *trie[T]) node() (n trie[T]) {
	if t == nil {
		return n
	}
	return *t
}

// orNil keeps empty nodes out of tries, so that iterating never visits them in vain.
func (t trie[T]) orNil() *trie[T] {
	if t == (trie[T]{}) {
		return nil
	}
	return &t
}

func (t *trie[T]) with(key int, value T) *trie[T] {
	n := t.node()
	if key == 0 {
		n.value = value
	} else {
		child, rest := split(key)
		n.children[child] = n.children[child].with(rest, value)
	}
	return n.orNil()
}

// merge returns the trie that has combine's result wherever t and u differ.
func (t *trie[T]) merge(u *trie[T], combine func(a, b T) T) *trie[T] {
	if t == u {
		return t
	}
	a, b := t.node(), u.node()
	if a.value != b.value {
		a.value = combine(a.value, b.value)
	}
	for i, child := range a.children {
		a.children[i] = child.merge(b.children[i], combine)
	}
	return a.orNil()
}

// keys yields the keys that are present, in no particular order.
func (t *trie[T]) keys() iter.Seq[int] {
	return func(yield func(int) bool) { t.walk(0, 1, yield) }
}

func (t *trie[T]) walk(key, stride int, yield func(int) bool) bool {
	var absent T
	if t == nil {
		return true
	}
	if t.value != absent && !yield(key) {
		return false
	}
	for i, child := range t.children {
		if !child.walk(key+(i+1)*stride, stride*fanOut, yield) {
			return false
		}
	}
	return true
}
