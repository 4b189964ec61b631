namespace Workspaces.Grains;

/// <summary>Says why a check came out as it did. It reads the standing that the decision read, so the two cannot disagree.</summary>
internal static class Explanations
{
    /// <summary>A user's standing, with the nearest source of each of their roles.</summary>
    public static Standing? StandingIn(WorkspaceState? workspace, UserId user) => WorkspaceState.StandingIn(workspace, user) switch
    {
        { Role: not null } standing => standing with
        {
            Held = [.. workspace!.Organization.RolesOf(workspace.Find(user)!).Select(held => held with { Sources = held.Sources[..1] })],
        },
        var outsider => outsider,
    };

    public static Source? Of(Decision decision, Question question, Permission permission, UserProfile? user, Standing? standing)
    {
        if (!decision.Allowed)
        {
            return standing?.Held?.First(held => held.Grant.Role == standing.Role).Sources[0];
        }

        return question.Place == Place.Personal ? Source.Of(SourceType.Personal) : Givers(permission, standing, own: question.OwnerId == user!.Id.Value)[0];
    }

    /// <summary>All that gives a permission which the user is known to hold, nearest first. When nothing else does, they are a superadmin.</summary>
    public static Source[] Givers(Permission permission, Standing? standing, bool own)
    {
        var sources = (standing?.Held ?? []).Where(held => held.Grant.Gives(permission, own)).Select(held => held.Sources[0]).ToList();
        if (standing is { Role: not null } && standing.SettingsGive(permission))
        {
            sources.Add(Source.Of(SourceType.Setting));
        }

        return [.. sources.DefaultIfEmpty(Source.Of(SourceType.Superadmin))];
    }
}
