package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/anmitsu/go-shlex"

	"example.org/optstep/internal/pattern"
	"example.org/optstep/internal/printable"
	"example.org/optstep/internal/room"
	"example.org/optstep/internal/roster"
)

var codePattern = pattern.Lazy(`^(?i)[a-z0-9]{4}-[a-z0-9]{4}-[a-z0-9]{4}$`)

// tidyCode forgives case, dashes, and the digits that look like letters.
// Its result can never be a key's fingerprint, which has capitals, or a roster's identity, which has a space.
func tidyCode(typed string) string {
	code := strings.NewReplacer("-", "", " ", "", "0", "o", "1", "l").Replace(strings.ToLower(typed))
	if len(code) != 12 {
		return code
	}
	return code[:4] + "-" + code[4:8] + "-" + code[8:]
}

func cleanName(name string) string {
	const longest = 100
	letters := []rune(strings.TrimSpace(printable.Line(strings.ToValidUTF8(name, "?"), false)))
	return string(letters[:min(len(letters), longest)])
}

func (v *visit) command() string {
	if v.session.Subsystem() != "" {
		return v.session.Subsystem()
	} else if len(v.args) > 0 {
		return v.args[0]
	}
	return ""
}

// splitCommand splits as a shell would. But the user's own shell has taken the quotes off a sentence, so there
// only a quote that opens a word is one: it's and f'(a) stay as they are.
func splitCommand(line string) ([]string, error) {
	words := strings.Fields(line)
	isSentence := slices.ContainsFunc(words[:min(len(words), 3)], func(word string) bool { return word == "say" || word == "answer" })
	hasQuotes := slices.ContainsFunc(words, func(word string) bool { return word[0] == '\'' || word[0] == '"' })
	args, err := shlex.Split(line, true)
	switch {
	case err == nil && (!isSentence || hasQuotes):
		return args, nil
	case isSentence:
		return words, nil
	}
	return nil, errors.New("the command has a quote that is never closed")
}

// identify finds the user by their resume code, their key or their place on the roster, or makes a new one.
func (v *visit) identify() (err error) {
	if v.args, err = splitCommand(v.session.RawCommand()); err != nil {
		return err
	}
	if len(v.args) > 0 && v.args[0] == "optstep" {
		v.args = v.args[1:]
	}
	proved, label := v.session.Permissions().Extensions, v.session.User()
	identity, name := proved[identityExtension], cleanName(proved[nameExtension])
	var typed string
	switch {
	case v.command() == "resume":
		if len(v.args) < 2 || tidyCode(v.args[1]) == "" {
			return errors.New("resume needs the code that the screen showed: ssh -t HOST resume CODE")
		}
		typed, v.args = v.args[1], v.args[2:]
	case identity == "" && codePattern().MatchString(label): // scp and sftp have no other way to give one
		typed, label = label, ""
	case identity == "":
		if typed, err = v.askForCode(); err != nil {
			return err
		}
	}
	if typed != "" {
		v.code = tidyCode(typed)
		if !v.knows(v.code) {
			return errors.New("no work is kept under that resume code: check it for a slip")
		}
	} else if identity == "" {
		v.code, v.isNew = roster.NewSecret(), true
	}
	if slices.Contains([]string{"serve", "rsync", "sh", "bash"}, v.command()) {
		return fmt.Errorf("%s is not available here: this server offers only the debugger and its commands; see ssh HOST help", v.command())
	}
	v.member = room.Member{Name: name, Verified: name != "", Teacher: proved[teacherExtension] != ""}
	if v.code != "" { // anyone may hold a code, so this user is unverified and never a teacher
		v.member = room.Member{}
	}
	v.member.Name = cmp.Or(v.member.Name, cleanName(label))
	v.member.ID = idOf(cmp.Or(v.code, identity))
	v.user = v.users.enter(&v.member)
	return nil
}

// askForCode asks someone whom nothing else identifies, where the command is about their earlier work. It is empty if they have none.
func (v *visit) askForCode() (string, error) {
	const noKey = "you came with no key and no roster entry, so the server cannot tell which work is yours: "
	switch command := v.command(); {
	case command == "scp" || command == "sftp":
		return "", errors.New(noKey + "give your resume code as the user name, as in CODE@HOST")
	case command == "" && v.terminal.granted, slices.Contains([]string{"files", "show", "remove", "answer"}, command):
		var prompt io.Writer = v.session.Stderr()
		if v.terminal.granted { // the other stream could arrive after the screen has been drawn
			prompt = v.session
		}
		return v.promptForCode(prompt)
	}
	return "", nil
}

// promptForCode gives someone at a terminal a few tries. The last is left for the caller to refuse.
func (v *visit) promptForCode(prompt io.Writer) (typed string, err error) {
	const tries = 3
	for try := 1; ; try++ {
		fmt.Fprint(prompt, "If you have been here before, type your resume code. If not, press enter: ")
		typed, err = v.readLine()
		fmt.Fprint(prompt, "\r\n")
		if typed == "" || try == tries || !v.terminal.granted || v.knows(tidyCode(typed)) {
			return typed, err
		}
		fmt.Fprint(prompt, "No work is kept under that code.\r\n")
	}
}

// knows makes a wrong code cost as a wrong password does.
func (v *visit) knows(code string) bool {
	return v.logins.answer(v.session.Context(), v.session.RemoteAddr(), v.users.knows(code))
}

// readLine takes a byte at a time, so that the keys after the line are left for the debugger.
func (v *visit) readLine() (string, error) {
	const ctrlC, ctrlD, backspace, del, longest = 3, 4, 8, 127, 40
	var line []byte
	echo := io.Discard
	if v.terminal.granted {
		echo = v.session
	}
	defer context.AfterFunc(v.closing, func() { _ = v.session.Close() })()
	for key := make([]byte, 1); ; {
		_, err := v.session.Read(key)
		switch c := key[0]; {
		case err != nil || c == '\r' || c == '\n':
			return strings.TrimPrefix(strings.TrimSpace(string(line)), "resume "), nil
		case c == ctrlC || c == ctrlD:
			return "", errInterrupted
		case (c == backspace || c == del) && len(line) > 0:
			line = line[:len(line)-1]
			fmt.Fprint(echo, "\b \b")
		case c >= ' ' && c < del && len(line) < longest:
			line = append(line, c)
			fmt.Fprint(echo, string(c))
		}
	}
}
