namespace Workspaces.Grains;

/// <summary>What a rule about one user knows, besides that user's state.</summary>
public sealed record UserScene(UserId Id, Caller Caller, DateTimeOffset Now);

/// <summary>
/// A command to a user's grain, with its rule. Unique names and the last superadmin are guarded by the grain, from
/// the difference between the old state and the new.
/// </summary>
[GenerateSerializer, Immutable, Alias("user-change`1")]
public abstract record UserChange<TReply>
{
    public abstract Gate Gate { get; }

    /// <summary>Once it is made, the count of failed sign-ins starts again.</summary>
    public virtual bool ResetsFailures => false;

    public abstract Outcome<UserState, TReply> Apply(UserState user, UserScene scene);

    /// <summary>The rule for an id that belongs to nobody.</summary>
    /// <param name="used">It belonged to a user who was deleted.</param>
    public virtual Outcome<UserState, TReply> ApplyToNobody(bool used, UserScene scene) => Refusal.NotFound("user");
}

/// <summary>A question to a user's grain, answered from its committed state.</summary>
[GenerateSerializer, Immutable, Alias("user-query`1")]
public abstract record UserQuery<TReply>
{
    public abstract Gate Gate { get; }

    public abstract Result<TReply> Answer(UserState user, UserScene scene);
}
