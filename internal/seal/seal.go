// Package seal derives keys from the server's secret and encrypts the secrets that must be read back.
package seal

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"strings"
)

// Keys is the server's secret.
type Keys struct {
	secret []byte
	box    cipher.AEAD
}

// New returns the keys for secret.
func New(secret string) (*Keys, error) {
	keys := &Keys{secret: []byte(secret)}
	block, err := aes.NewCipher(keys.Derive("seal"))
	if err != nil {
		return nil, err
	}
	keys.box, err = cipher.NewGCMWithRandomNonce(block)
	return keys, err
}

// Derive returns 32 bytes that are the same on every node and reveal nothing about other purposes' keys.
func (k *Keys) Derive(purpose string) []byte {
	mac := hmac.New(sha256.New, k.secret)
	mac.Write([]byte(purpose))
	return mac.Sum(nil)
}

// Seal encrypts text for storage.
func (k *Keys) Seal(text string) []byte { return k.box.Seal(nil, nil, []byte(text), nil) }

// Open returns what Seal encrypted.
func (k *Keys) Open(sealed []byte) (string, error) {
	text, err := k.box.Open(nil, nil, sealed, nil)
	return string(text), err
}

// Random returns length unguessable letters and digits, five bits each.
func Random(length int) string {
	var text strings.Builder
	for text.Len() < length {
		text.WriteString(rand.Text())
	}
	return text.String()[:length]
}
