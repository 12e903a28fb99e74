using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;

namespace Finova.Functions.Web;

/// <summary>Tells a page who may send a form, from the route that the form goes to.</summary>
public sealed class FormRights(EndpointDataSource routes)
{
    private readonly Lazy<(TemplateMatcher Path, Access Access)[]> _forms = new(() =>
    [
        .. routes.Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<Access>() is not null
                && route.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods.Contains(HttpMethods.Post))
            .OrderBy(route => route.RoutePattern.InboundPrecedence)
            .Select(route => (new TemplateMatcher(new RouteTemplate(route.RoutePattern), []), route.Metadata.GetMetadata<Access>()!)),
    ]);

    public Access? Of(string action) => Array.Find(_forms.Value, form => form.Path.TryMatch(action, [])).Access;
}
