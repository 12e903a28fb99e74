using Microsoft.AspNetCore.Components;

namespace Finova.Functions.Web;

/// <summary>A whole page. It loads what it shows through the same use cases as the API, and then renders once.</summary>
public abstract class Screen : ComponentBase
{
    [Inject]
    protected Visit Visit { get; set; } = null!;

    public override async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        await LoadAsync();
        StateHasChanged();
    }

    protected virtual Task LoadAsync() => Task.CompletedTask;

    protected T Get<T>() where T : notnull => Visit.Get<T>();
}
