package source

import (
	"fmt"
	"slices"
)

// Reading says how one file was read.
type Reading struct {
	File, Format string
	// Notes lists what was assumed or left out, each as a short phrase.
	Notes []string
}

// Log says how some files were read, in the order in which they were opened.
type Log []Reading

func (l *Log) of(file string) *Reading {
	at := slices.IndexFunc(*l, func(r Reading) bool { return r.File == file })
	if at < 0 {
		at = len(*l)
		*l = append(*l, Reading{File: file})
	}
	return &(*l)[at]
}

// SetFormat records a file's format, such as "OR-Library instance".
func (l *Log) SetFormat(file, format string) { l.of(file).Format = format }

// Note records something that was assumed about a file, or left out of it.
func (l *Log) Note(file, format string, args ...any) {
	reading := l.of(file)
	note := fmt.Sprintf(format, args...)
	if !slices.Contains(reading.Notes, note) {
		reading.Notes = append(reading.Notes, note)
	}
}

// Add copies another log into this one, without repeating anything.
func (l *Log) Add(other Log) {
	for _, reading := range other {
		if reading.Format != "" {
			l.SetFormat(reading.File, reading.Format)
		}
		for _, note := range reading.Notes {
			l.Note(reading.File, "%s", note)
		}
	}
}
