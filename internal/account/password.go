package account

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"runtime"
	"strings"

	"golang.org/x/crypto/argon2"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

const (
	minPassword = 8
	maxPassword = 1024

	argonFormat = "m=%d,t=%d,p=%d"
	argonPrefix = "$argon2id$v=19$"
)

// argonCost is stored with each hash, so it can rise later without locking anyone out.
type argonCost struct {
	memoryKiB, passes uint32
	lanes             uint8
}

var (
	currentCost = argonCost{memoryKiB: 19 * 1024, passes: 2, lanes: 1}
	// hashing bounds the memory that a flood of log-ins can take.
	hashing = make(chan struct{}, min(runtime.GOMAXPROCS(0), 4))
)

func checkPassword(check *fault.Check, password string) {
	check.Length("password", password, minPassword, maxPassword)
}

func newPasswordHash(ctx context.Context, password string) (string, error) {
	var check fault.Check
	if checkPassword(&check, password); check.Err() != nil {
		return "", check.Err()
	}
	return hashPassword(ctx, password)
}

func (c argonCost) key(ctx context.Context, password string, salt []byte) ([]byte, error) {
	select {
	case hashing <- struct{}{}:
		defer func() { <-hashing }()
		return argon2.IDKey([]byte(password), salt, c.passes, c.memoryKiB, c.lanes, 32), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func hashPassword(ctx context.Context, password string) (string, error) {
	salt := make([]byte, 16)
	rand.Read(salt)
	key, err := currentCost.key(ctx, password, salt)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(argonPrefix+argonFormat+"$%s$%s",
		currentCost.memoryKiB, currentCost.passes, currentCost.lanes, encode(salt), encode(key)), err
}

// passwordMatches takes as long for an empty hash, so that timing does not tell which emails have accounts.
func passwordMatches(ctx context.Context, hash, password string) (bool, error) {
	cost, salt, want := currentCost, []byte(nil), []byte(nil)
	if parts := strings.Split(strings.TrimPrefix(hash, argonPrefix), "$"); len(parts) == 3 {
		if _, err := fmt.Sscanf(parts[0], argonFormat, &cost.memoryKiB, &cost.passes, &cost.lanes); err != nil {
			return false, err
		}
		salt, _ = base64.RawStdEncoding.DecodeString(parts[1])
		want, _ = base64.RawStdEncoding.DecodeString(parts[2])
	}
	key, err := cost.key(ctx, password, salt)
	return err == nil && subtle.ConstantTimeCompare(key, want) == 1, err
}
