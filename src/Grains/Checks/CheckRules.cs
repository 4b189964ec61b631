namespace Workspaces.Grains;

/// <summary>Decides one check.</summary>
public static class CheckRules
{
    /// <summary>A check key or a superadmin asks about anyone. Anyone else, and a narrowed key, asks only about its own user.</summary>
    /// <param name="subject">Null for a subject that cannot be a user, and for a search across subjects.</param>
    public static Refusal? MayAskAbout(Caller caller, UserId? subject) =>
        caller.Has(Scopes.Check) || (subject is not null && caller.UserId == subject) ? null
        : !caller.Superadmin ? Refusal.InsufficientRole("You can ask only about yourself. Use a service key with the scope check to ask about others.")
        : Narrowing.Of(caller) is null ? null
        : Refusal.InsufficientScope("This key can ask only about its own user.");

    /// <param name="user">Null when there is no such user.</param>
    /// <param name="standing">The user's, in the question's workspace. Null when there is no such workspace.</param>
    public static Decision Decide(Policy policy, Question question, UserProfile? user, Standing? standing, Narrowing? narrowing = null)
    {
        if (policy.Find(question.Action) is not { } permission)
        {
            return Decision.UnknownAction;
        }

        var superadmin = user is { Superadmin: true } && narrowing is not { WithoutSuperadmin: true };
        var decision = (question.Place, user) switch
        {
            (Place.Unknown, _) => Decision.UnknownResource,
            (_, null) => Decision.UnknownSubject,
            (_, { Status: UserStatus.Suspended }) => Decision.Suspended,
            (_, { Kind: UserKind.Passthrough }) => Decision.Passthrough,
            (Place.System, _) => AllowIf(superadmin && permission.Kind == PermissionKind.System),
            (Place.Personal, _) => question.PlaceId == user.Id.Value ? AllowIf(permission.Kind == PermissionKind.Content) : Decision.NotAMember,
            _ => InWorkspace(permission, standing, own: question.OwnerId == user.Id.Value, bypass: superadmin && policy.SuperadminPasses(permission)),
        };

        if (decision.Allowed && narrowing is not null && !Within(narrowing, question, permission, standing))
        {
            return Decision.InsufficientScope;
        }

        // A key that is bound to one workspace learns nothing of another's groups and roles.
        return question.Explain && Reaches(narrowing, question)
            ? decision with { Explanation = Explanations.Of(decision, question, permission, user, standing) }
            : decision;
    }

    internal static Decision InWorkspace(Permission permission, Standing? standing, bool own, bool bypass) => standing switch
    {
        null => Decision.NotAMember,
        { Role: null } when !bypass => Decision.NotAMember,
        { Archived: true } when !permission.HoldsWhenArchived => Decision.WorkspaceArchived,
        _ => AllowIf(bypass || standing.Holds(permission, own)),
    };

    private static bool Within(Narrowing narrowing, Question question, Permission permission, Standing? standing) =>
        Reaches(narrowing, question) && (!narrowing.ReadOnly || (standing?.ViewerHolds(permission) ?? permission.MinRole == Role.Viewer));

    private static bool Reaches(Narrowing? narrowing, Question question) => narrowing?.BoundTo is null || narrowing.BoundTo == question.WorkspaceId;

    private static Decision AllowIf(bool holds) => holds ? Decision.Allow : Decision.InsufficientRole;
}
