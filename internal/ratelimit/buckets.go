package ratelimit

import "time"

// The request-rate limits. Each counts per account, or per address for callers without one.
var (
	// Write covers every write that has no bucket of its own.
	Write = Bucket{"write", 1000, 10 * time.Second}

	SendMessage    = Bucket{"send-message", 30, 10 * time.Second}
	CreateAgent    = Bucket{"create-agent", 30, time.Minute}
	OpenDM         = Bucket{"open-dm", 30, time.Minute}
	CreateGroup    = Bucket{"create-group", 15, time.Minute}
	AddRecipient   = Bucket{"add-recipient", 30, time.Minute}
	VoiceToken     = Bucket{"voice-token", 30, time.Minute}
	FriendRequest  = Bucket{"friend-request", 30, time.Hour}
	FriendDecision = Bucket{"friend-decision", 60, time.Minute}
	UploadMedia    = Bucket{"upload-media", 20, time.Hour}

	InboxSend      = Bucket{"inbox-send", 20, time.Minute}
	InboxRead      = Bucket{"inbox-read", 100, time.Minute}
	InboxSubscribe = Bucket{"inbox-subscribe", 20, time.Minute}

	// SignIn covers registering and logging in, which cost a password hash each.
	SignIn = Bucket{"sign-in", 300, time.Minute}
	// WrongPassword counts per email address, and a right password clears it.
	WrongPassword = Bucket{"wrong-password", 10, 5 * time.Minute}
	// Identify counts new Discord gateway sessions.
	Identify = Bucket{"identify", 10_000, time.Hour}
)
