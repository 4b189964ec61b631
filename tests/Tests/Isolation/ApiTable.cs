namespace Workspaces.Tests;

/// <summary>What each route outside the console answers to whom. <see cref="Row.Parse"/> explains the notation.</summary>
internal static class ApiTable
{
    public const string Text = """
        # nobody  stranger  viewer  passthrough  suspended  read   bound  check  provision  delegate  for-viewer
        = ok      ok        ok      ok           ok         ok     ok     ok     ok         ok        ok
        200 GET /healthz
        200 GET /readyz
        200 GET /.well-known/authzen-configuration
        200 GET /openapi/{documentName}.json
        200 GET /reference/{documentName?}
        200 GET /reference/scalar.js
        200 GET /reference/scalar.aspnetcore.js
        200 GET /reference/favicon.svg
        200 GET /assets/{name}
        404 GET /auth/oidc/{provider}
        404 GET /auth/oidc/{provider}/callback
        302 GET /auth/return?to=http://{host}/
        200 GET oidc-providers
        201 POST sessions {"login":"{guestId}","password":"{password}"}
        410 POST setup {"token":"{invitationToken}","password":"{password}"}
        200 POST invitations/preview {"token":"{invitationToken}"}

        = 401     ok        ok      ok           401        ok     ok     scope  scope      scope     ok
        200 GET me
        = 401     ok        ok      ok           401        ok     scope  scope  scope      scope     ok
        200 GET me/hosts
        = 401     ok        ok      403          401        ok     scope  scope  scope      scope     ok
        200 GET me/workspaces
        = 401     ok        ok      403          401        ok     scope  ok     ok         scope     ok
        200 GET permissions
        = 401     403       ok      403          401        ok     403    scope  scope      scope     ok
        200 GET /auth/forward
        200 GET /auth/nginx
        = 401     403       ok      403          401        403    403    ok     scope      scope     ok
        200 POST /access/v1/evaluation {question}
        200 POST /access/v1/evaluations {question}
        200 POST /access/v1/search/resource {question}
        200 POST /access/v1/search/action {question}
        = 401     403       403     403          401        403    403    ok     scope      scope     403
        200 POST /access/v1/search/subject {question}

        = 401     ok        ok      403          401        scope  scope  scope  scope      scope     ok
        200 PATCH me {"displayName":"{new}"}
        = 401     ok        ok      403          401        scope  scope  scope  400        scope     ok
        201 POST workspaces {"name":"New"}
        = 401     role      role    403          401        scope  scope  scope  ok         scope     role
        201 POST workspaces {"name":"New","ownerId":"{heirId}"}
        = 401     ok        ok      403          401        scope  scope  scope  scope      scope     scope
        200 GET me/sessions
        200 GET me/api-keys
        201 POST me/api-keys {"name":"New","scopes":["write"]}
        409 POST me/email/verification
        410 POST email/verify {"token":"{invitationToken}"}
        = 401     404       404     403          401        scope  scope  scope  scope      scope     scope
        204 DELETE me/sessions/{sessionId}
        200 POST me/api-keys/{keyId}/rotate
        204 DELETE me/api-keys/{keyId}
        = 401     403       403     403          401        scope  scope  scope  scope      scope     403
        200 POST invitations/accept {"token":"{invitationToken}"}

        # nobody  stranger  viewer  passthrough  suspended  read   bound  check  provision  delegate  for-viewer
        = 401     member    ok      403          401        ok     scope  scope  ok         scope     ok
        200 GET ~
        200 GET ~/stats
        200 GET ~/events
        200 GET ~/members
        200 GET ~/members/{userId}
        200 GET ~/members/{userId}/access
        200 GET ~/member-export
        200 GET ~/groups
        200 GET ~/groups/{groupId}
        200 GET ~/groups/{groupId}/children
        200 GET ~/groups/{groupId}/members
        200 GET ~/groups/{groupId}/roles
        200 GET ~/roles
        200 GET ~/roles/{roleId}
        200 GET ~/roles/{roleId}/groups
        200 GET ~/roles/{roleId}/members
        = 401     member    role    403          401        scope  scope  scope  ok         scope     role
        200 GET ~/audit
        200 GET ~/audit-export
        200 GET ~/invitations
        201 POST ~/invitations {"email":"{new}@example.test","role":"member"}
        200 POST ~/invitations/{invitationId}/resend
        204 DELETE ~/invitations/{invitationId}
        200 POST ~/member-import {file}
        200 PATCH ~ {"name":"Renamed"}
        200 PUT ~/members/{userId} {"role":"viewer"}
        201 POST ~/roles {"name":"New","permissions":["chat.send"]}
        200 PATCH ~/roles/{roleId} {"name":"Renamed"}
        201 POST ~/groups {"name":"New","parentId":"{groupId}"}
        200 PATCH ~/groups/{groupId} {"name":"Renamed"}
        204 PUT ~/groups/{groupId}/members/{userId}
        204 DELETE ~/groups/{groupId}/members/{userId}
        204 PUT ~/groups/{groupId}/roles/{roleId}
        204 DELETE ~/groups/{groupId}/roles/{roleId}
        204 PUT ~/members/{userId}/roles/{roleId}
        204 DELETE ~/members/{userId}/roles/{roleId}
        204 DELETE ~/groups/{groupId}
        204 DELETE ~/roles/{roleId}
        204 DELETE ~/members/{userId}
        200 POST ~/archive
        200 POST ~/unarchive
        200 POST ~/transfer {"toUserId":"{heirId}"}

        # nobody  stranger  viewer  passthrough  suspended  read   bound  check  provision  delegate  for-viewer
        = 401     role      role    403          401        403    403    scope  scope      scope     403
        200 GET stats
        200 GET audit
        200 GET audit-export
        200 GET service-keys
        201 POST service-keys {"name":"New","scopes":["provision"]}
        204 DELETE service-keys/{keyId:serviceKeyId}
        200 GET hosts
        201 POST hosts {"host":"{new}.example.test"}
        200 PUT hosts/{host} {}
        204 DELETE hosts/{host}
        200 POST users/{userId}/setup-link
        200 POST users/{userId}/unlock
        200 POST users/{userId}/unlink
        = 401     role      role    403          401        403    403    scope  ok         scope     403
        200 GET workspaces
        200 GET users
        201 POST users {"username":"{new}"}
        200 GET users/{userId}
        200 GET users/{userId}/workspaces
        200 PATCH users/{userId} {"displayName":"Renamed"}
        200 POST users/{userId}/force-logout
        200 POST users/{userId}/suspend
        200 POST users/{userId}/reinstate
        204 DELETE users/{userId}

        = 401     member    role    403          401        scope  scope  scope  ok         scope     role
        204 DELETE ~
        = 401     ok        ok      ok           401        scope  scope  scope  scope      scope     scope
        204 POST me/password {"currentPassword":"{password}","newPassword":"another good password"}
        204 DELETE sessions/current
        """;
}
