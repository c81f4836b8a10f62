package lab

import (
	"maps"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
)

// A reader stores one value.
type reader func(*node) error

// readTable hands each entry to the reader for its key.
func readTable(n *node, readers map[string]reader) error {
	if n.kind != table {
		return n.errorf("%s must be a table, under [[%[1]s]]", n.key)
	}
	for _, entry := range n.items {
		read := readers[entry.key]
		if read == nil {
			return entry.errorf("%w", &functions.NameError{Kind: "key", Name: entry.key, Known: slices.Sorted(maps.Keys(readers))})
		}
		if err := read(entry); err != nil {
			return err
		}
	}
	return nil
}

// each reads every item of a list, or a lone value as a list of one.
func each(read reader) reader {
	return func(n *node) error {
		if n.kind != list {
			return read(n)
		}
		for _, item := range n.items {
			if err := read(item); err != nil {
				return err
			}
		}
		return nil
	}
}

func text(to *string) reader {
	return func(n *node) error {
		if n.kind != scalar {
			return n.errorf("%s takes one value, not a list or a table", n.key)
		}
		*to = strings.TrimSpace(n.text)
		return nil
	}
}

func texts(to *[]string) reader {
	return each(func(n *node) error {
		*to = append(*to, "")
		return text(&(*to)[len(*to)-1])(n)
	})
}

// joined reads a list of numbers or equations as the command line would take it.
func joined(to *string) reader {
	return func(n *node) error {
		var items []string
		err := texts(&items)(n)
		if *to = strings.Join(items, ", "); n.key == "root" || strings.Count(*to, ",") >= len(items) {
			*to = strings.Join(items, "; ")
		}
		return err
	}
}

func positive(to *float64) reader {
	return func(n *node) (err error) {
		if *to, err = functions.ParseNumber(n.text); err != nil || *to <= 0 {
			return n.errorf("%s must be a positive number", n.key)
		}
		return nil
	}
}

func whole(to *int, least, most int) reader {
	return func(n *node) error {
		v, err := functions.ParseNumber(n.text)
		if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
			return n.errorf("%s must be a whole number from %d to %d", n.key, least, most)
		}
		*to = int(v)
		return nil
	}
}

func either(to *bool, no, yes string) reader {
	return func(n *node) error {
		word := strings.TrimSpace(n.text)
		if *to = strings.EqualFold(word, yes); !*to && !strings.EqualFold(word, no) {
			return n.errorf("%s must be %s or %s", n.key, no, yes)
		}
		return nil
	}
}

// constants reads let = {a = 2}, let = ["a=2"] or let = "a=2".
func constants(to *[]string) reader {
	return func(n *node) error {
		if n.kind != table {
			return texts(to)(n)
		}
		for _, entry := range n.items {
			var value string
			if err := text(&value)(entry); err != nil {
				return err
			}
			*to = append(*to, entry.key+"="+value)
		}
		return nil
	}
}
