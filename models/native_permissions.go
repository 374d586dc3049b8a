package models

// NativePermissions is the 15-bit view of Permissions that the native API shows. It travels as a decimal string.
type NativePermissions int64

// nativeBits maps each native bit to the stored bit that it shows and to the others that change with it.
var nativeBits = []struct {
	native       NativePermissions
	shown, along Permissions
}{
	{1 << 0, ViewChannel, ReadMessageHistory},
	{1 << 1, SendMessages, SendMessagesInThreads | CreatePublicThreads | CreatePrivateThreads},
	{1 << 2, ManageOwnMessages, 0},
	{1 << 3, ManageMessages, PinMessages},
	{1 << 4, AddReactions, 0},
	{1 << 5, AttachFiles, EmbedLinks},
	{1 << 6, MentionEveryone, 0},
	{1 << 7, ManageChannels, 0},
	{1 << 8, ManageRoles, 0},
	{1 << 9, KickMembers, 0},
	{1 << 10, BanMembers, 0},
	{1 << 11, CreateInvite, 0},
	{1 << 12, ManageGuild, 0},
	{1 << 13, ManageAgents, 0},
	{1 << 62, Administrator, 0},
}

// Native returns the native view of p.
func (p Permissions) Native() NativePermissions {
	var view NativePermissions
	for _, bit := range nativeBits {
		if p.Has(bit.shown) {
			view |= bit.native
		}
	}
	return view
}

// WithNative returns p after a native write. Bits that the view cannot express, or that it leaves as they were, stay.
func (p Permissions) WithNative(view NativePermissions) Permissions {
	for _, bit := range nativeBits {
		switch wanted := view&bit.native != 0; {
		case wanted == p.Has(bit.shown):
		case wanted:
			p |= bit.shown | bit.along
		default:
			p &^= bit.shown | bit.along
		}
	}
	return p
}

// MarshalJSON writes a decimal string.
func (p NativePermissions) MarshalJSON() ([]byte, error) {
	return appendQuoted(make([]byte, 0, maxQuoted), int64(p)), nil
}

// UnmarshalJSON takes a string or a number.
func (p *NativePermissions) UnmarshalJSON(data []byte) error {
	n, err := unquoteInt[NativePermissions](data)
	*p = n
	return err
}
