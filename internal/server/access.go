package server

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"
)

// keyExtension carries the fingerprint of a key that the client has proved to own.
const keyExtension = "optstep-key"

var errDenied = errors.New("permission denied")

// access decides who gets in. The user name plays no part in it.
type access struct {
	open     bool
	keysFile string
	password *[sha256.Size]byte // hashed, so that comparing does not show its length
	logins   *loginLimiter
	log      *slog.Logger
}

func newAccess(c Config, g *loginLimiter) (*access, error) {
	a := &access{open: c.Open, keysFile: c.AuthorizedKeys, logins: g, log: c.Log}
	if c.PasswordFile != "" {
		text, err := readText(c.PasswordFile)
		if err != nil {
			return nil, fmt.Errorf("--password-file: %w", err)
		}
		password, _, _ := strings.Cut(text, "\n")
		password = strings.TrimSpace(password)
		if password == "" || strings.ContainsRune(password, 0) {
			return nil, fmt.Errorf("--password-file: the first line of %s must be the password, in UTF-8", c.PasswordFile)
		}
		a.password = new(sha256.Sum256([]byte(password)))
	}
	if _, err := a.keys(); err != nil {
		return nil, fmt.Errorf("--authorized-keys: %w", err)
	}
	return a, nil
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return strings.TrimPrefix(string(data), "\ufeff"), err
}

// keys reads the file afresh, so that a latecomer can be added while the server runs.
func (a *access) keys() (keys [][]byte, fault error) {
	if a.keysFile == "" {
		return nil, nil
	}
	text, err := readText(a.keysFile)
	if err != nil {
		return nil, err
	}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		key, _, options, _, err := gossh.ParseAuthorizedKey([]byte(line))
		if err != nil || len(options) > 0 {
			fault = fmt.Errorf("%s, line %d: give one public key to a line, as in a .pub file, without options", a.keysFile, i+1)
			continue
		}
		keys = append(keys, key.Marshal())
	}
	return keys, fault
}

func (a *access) lists(key gossh.PublicKey) bool {
	keys, err := a.keys()
	if err != nil {
		a.log.Error("bad authorized keys", "error", err.Error())
	}
	return slices.ContainsFunc(keys, func(listed []byte) bool { return bytes.Equal(listed, key.Marshal()) })
}

func (a *access) serverConfig(ctx ssh.Context) *gossh.ServerConfig {
	config := &gossh.ServerConfig{
		MaxAuthTries: 20,
		// Clients try "none" first. Letting it in would hide their keys, which are how we know them again.
		NoClientAuthCallback: func(gossh.ConnMetadata) (*gossh.Permissions, error) { return nil, errDenied },
		PublicKeyCallback: func(conn gossh.ConnMetadata, key gossh.PublicKey) (*gossh.Permissions, error) {
			if a.open || a.password != nil {
				return &gossh.Permissions{}, nil
			}
			return a.listedOnly(conn, key)
		},
		VerifiedPublicKeyCallback: func(_ gossh.ConnMetadata, key gossh.PublicKey, _ *gossh.Permissions, _ string) (*gossh.Permissions, error) {
			owner := &gossh.Permissions{Extensions: map[string]string{keyExtension: gossh.FingerprintSHA256(key)}}
			switch {
			case a.open || a.lists(key):
				return owner, nil
			case a.password == nil:
				return nil, errDenied
			}
			// The key says who it is, and the class password lets them in.
			next := gossh.ServerAuthCallbacks{PasswordCallback: a.checkPassword(ctx, owner)}
			if a.keysFile != "" { // the client's next key may be a listed one
				next.PublicKeyCallback = a.listedOnly
			}
			return nil, &gossh.PartialSuccessError{Next: next}
		},
	}
	if a.open || a.password != nil {
		config.PasswordCallback = a.checkPassword(ctx, &gossh.Permissions{})
	}
	if a.open {
		config.KeyboardInteractiveCallback = func(gossh.ConnMetadata, gossh.KeyboardInteractiveChallenge) (*gossh.Permissions, error) {
			return &gossh.Permissions{}, nil
		}
	}
	return config
}

func (a *access) listedOnly(_ gossh.ConnMetadata, key gossh.PublicKey) (*gossh.Permissions, error) {
	if a.lists(key) {
		return &gossh.Permissions{}, nil
	}
	a.log.Warn("refused", "why", "key not listed", "key", gossh.FingerprintSHA256(key))
	return nil, errDenied
}

func (a *access) checkPassword(ctx ssh.Context, granted *gossh.Permissions) func(gossh.ConnMetadata, []byte) (*gossh.Permissions, error) {
	return func(conn gossh.ConnMetadata, password []byte) (*gossh.Permissions, error) {
		if a.open {
			return granted, nil
		}
		given := sha256.Sum256(password)
		if a.logins.answer(ctx, conn.RemoteAddr(), subtle.ConstantTimeCompare(given[:], a.password[:]) == 1) {
			return granted, nil
		}
		a.log.Warn("refused", "why", "wrong password", "address", conn.RemoteAddr().String())
		return nil, errDenied
	}
}
