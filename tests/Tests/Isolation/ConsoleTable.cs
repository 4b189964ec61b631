namespace Workspaces.Tests;

/// <summary>What each page and form answers to whom. A key opens none, whether it comes in the cookie or in the header.</summary>
internal static class ConsoleTable
{
    public const string Text = """
        # nobody  stranger  viewer  passthrough  suspended  read  bound  check  provision  delegate  for-viewer
        = ok      302       302     302          ok         ok    ok     ok     ok         ok        ok
        200 GET /sign-in
        = ok      ok        ok      ok           ok         ok    ok     ok     ok         ok        ok
        302 POST /sign-in?handler=SignIn login={guestId}&password={password}
        200 GET /sign-out
        410 GET /setup?token={invitationToken}
        410 POST /setup?handler=Set&token={invitationToken} password={password}&repeat={password}
        200 GET /invitations/accept?token={invitationToken}
        409 POST /invitations/accept?handler=Create&token={invitationToken} password={password}&repeat={password}
        = out     403       403     403          out        out   out    out    out        out       out
        302 POST /invitations/accept?handler=Accept&token={invitationToken}

        = out     ok        ok      302          out        out   out    out    out        out       out
        200 GET /
        = out     ok        ok      ok           out        out   out    out    out        out       out
        200 GET /apps
        200 GET /account/password
        = out     ok        ok      403          out        out   out    out    out        out       out
        302 POST /?handler=Create name=New
        200 GET /account
        302 POST /account?handler=Rename displayName={new}
        409 POST /account?handler=Verify
        302 POST /account?handler=Email email={new}@example.test&currentPassword={password}
        200 GET /verify-email
        410 POST /verify-email?handler=Verify&token={invitationToken}
        200 GET /account/sessions
        200 GET /account/keys
        302 POST /account/keys?handler=Create name=New&scopes=write
        = out     404       404     403          out        out   out    out    out        out       out
        302 POST /account/sessions?handler=End item={sessionId}
        302 POST /account/keys?handler=Rotate item={keyId}
        302 POST /account/keys?handler=Revoke item={keyId}

        # nobody  stranger  viewer  passthrough  suspended  read  bound  check  provision  delegate  for-viewer
        = out     403       ok      403          out        out   out    out    out        out       out
        200 GET /~
        200 GET /~/members/{userId?}
        200 GET /~/members?handler=Export
        200 GET /~/groups/{groupId?}
        200 GET /~/roles/{roleId?}
        200 GET /~/check?person={userId}&permission=chat.send
        = out     403       403     403          out        out   out    out    out        out       out
        200 GET /~/audit
        200 GET /~/audit?handler=Export
        200 GET /~/invitations
        302 POST /~/invitations?handler=Invite email={new}@example.test&role=member
        302 POST /~/invitations?handler=Resend item={invitationId}
        302 POST /~/invitations?handler=Revoke item={invitationId}
        200 GET /~/import
        200 POST /~/import?handler=Preview {file}
        200 POST /~/import?handler=Run {file}
        302 POST /~/members/{userId?}?handler=Role role=viewer
        302 POST /~/members/{userId?}?handler=GrantRole roleId={roleId}
        302 POST /~/members/{userId?}?handler=RevokeRole item={roleId}
        302 POST /~/members/{userId?}?handler=JoinGroup groupId={groupId}
        302 POST /~/members/{userId?}?handler=LeaveGroup item={groupId}
        302 POST /~/groups?handler=Create name=New&parentId={groupId}
        302 POST /~/groups/{groupId?}?handler=Edit name=Renamed
        302 POST /~/groups/{groupId?}?handler=AddMember person={userId}
        302 POST /~/groups/{groupId?}?handler=RemoveMember item={userId}
        302 POST /~/groups/{groupId?}?handler=GrantRole roleId={roleId}
        302 POST /~/groups/{groupId?}?handler=RevokeRole item={roleId}
        302 POST /~/groups/{groupId?}?handler=Delete confirm=Renamed
        302 POST /~/roles?handler=Create name=New&permissions=chat.send
        302 POST /~/roles/{roleId?}?handler=Edit name=Renamed&permissions=chat.send
        302 POST /~/roles/{roleId?}?handler=Delete confirm=Renamed
        302 POST /~/members/{userId?}?handler=Remove
        302 POST /~/members?handler=Add person={userId}&role=member
        200 GET /~/settings
        302 POST /~/settings?handler=Rename name=Renamed
        302 POST /~/settings?handler=Switches switches=adminsCanPromoteAdmins
        302 POST /~/settings?handler=Archive
        302 POST /~/settings?handler=Unarchive
        302 POST /~/settings?handler=Transfer person={heirId}&confirm=Renamed
        302 POST /~/settings?handler=Delete confirm=Renamed

        200 GET /admin
        200 GET /admin/audit
        200 GET /admin/audit?handler=Export
        200 GET /admin/workspaces
        302 POST /admin/workspaces?handler=Create name=New
        200 GET /admin/service-keys
        302 POST /admin/service-keys?handler=Create name=New&scopes=provision
        302 POST /admin/service-keys?handler=Revoke item={serviceKeyId}
        200 GET /admin/hosts
        302 POST /admin/hosts?handler=Register host={new}.example.test
        302 POST /admin/hosts?handler=Rebind item={host}
        302 POST /admin/hosts?handler=Remove item={host}
        200 GET /admin/users
        302 POST /admin/users?handler=Create username={new}&type=superadmin
        200 GET /admin/users/{userId}
        302 POST /admin/users/{userId}?handler=Edit displayName=Renamed
        302 POST /admin/users/{userId}?handler=Type type=superadmin
        302 POST /admin/users/{userId}?handler=Hosts mode=allow_all
        302 POST /admin/users/{userId}?handler=Link
        302 POST /admin/users/{userId}?handler=Logout
        302 POST /admin/users/{userId}?handler=Unlock
        302 POST /admin/users/{userId}?handler=Unlink
        302 POST /admin/users/{userId}?handler=Suspend confirm=Renamed
        302 POST /admin/users/{userId}?handler=Reinstate
        302 POST /admin/users/{userId}?handler=Delete confirm=Renamed

        = out     ok        ok      ok           out        out   out    out    out        out       out
        302 POST /account/password?handler=Change currentPassword={password}&newPassword=another good password&repeat=another good password
        = ok      ok        ok      ok           ok         ok    ok     ok     ok         ok        ok
        302 POST /sign-out
        """;
}
