namespace Workspaces.Api;

/// <summary>The changes to one's own account that can need the password, shared by the API and the console.</summary>
internal sealed class OwnAccount(IGrainFactory grains, Passwords passwords, Clock clock)
{
    /// <summary>So that a stolen session is no way around the lock on guessing.</summary>
    private readonly Throttle guesses = new(clock, 10, TimeSpan.FromMinutes(15), "wrong passwords");

    public async Task<Result<Done>> ChangePassword(Caller caller, string current, string replacement)
    {
        var (hash, refusal) = await Prove(caller, Gates.AnySession, current);
        return refusal
            ?? (replacement == current
                ? Refusal.Invalid("newPassword", "It must differ from the current password.")
                : await grains.User(caller.UserId!.Value).Change(caller, new ChangePassword(hash, await passwords.Hash(replacement))));
    }

    /// <param name="password">Needed when the edit names an address.</param>
    public async Task<Result<UserProfile>> Edit(Caller caller, EditOwnProfile edit, string? password)
    {
        var (hash, refusal) = edit.Email is null ? new("") : await Prove(caller, edit.Gate, password);
        return refusal ?? await grains.User(caller.UserId!.Value).Change(caller, edit with { PasswordHash = hash });
    }

    /// <summary>The stored hash that the password matches, for a rule to compare again.</summary>
    /// <param name="gate">That of the change. A caller who could not make it is not told whether the password is right.</param>
    public async Task<Result<string>> Prove(Caller caller, Gate gate, string? password)
    {
        var fields = new Fields();
        password = fields.Any("currentPassword", password);
        if ((gate.Admit(caller) ?? fields.Refusal ?? guesses.Check(caller.UserId!.Value.Value)) is { } refusal)
        {
            return refusal;
        }

        var hash = (await grains.User(caller.UserId!.Value).Read(Caller.System, new ReadPasswordHash())).Value;
        if (hash is null)
        {
            return Refusal.Invalid("currentPassword", "Your account has no password. Ask a superadmin for a setup link.");
        }

        if (await passwords.Verify(hash, password))
        {
            return hash;
        }

        guesses.Count(caller.UserId.Value.Value);
        return Grains.ChangePassword.WrongPassword;
    }
}
