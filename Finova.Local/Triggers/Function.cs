using System.Reflection;
using Finova.Core.Foundation;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Local.Triggers;

/// <summary>A <c>[Function]</c> method, with the trigger that the Functions host would bind it to.</summary>
internal sealed record Function<TTrigger>(string Name, MethodInfo Method, ParameterInfo Input, TTrigger Trigger)
    where TTrigger : Attribute
{
    public static IReadOnlyList<Function<TTrigger>> AllIn(Assembly assembly) =>
    [
        .. from type in assembly.GetExportedTypes()
           from method in type.GetMethods()
           let function = method.GetCustomAttribute<FunctionAttribute>()
           where function is not null
           from parameter in method.GetParameters()
           let trigger = parameter.GetCustomAttribute<TTrigger>()
           where trigger is not null
           orderby function.Name
           select new Function<TTrigger>(function.Name, method, parameter, trigger),
    ];

    /// <summary>What the method's task gives, or <see cref="object"/> when it gives nothing.</summary>
    public Type OutputType => Method.ReturnType.IsGenericType ? Method.ReturnType.GenericTypeArguments[0] : typeof(object);

    /// <summary>Runs the method in a scope of its own. Its other parameters, such as the Durable client, are services.</summary>
    public async Task<object?> InvokeAsync(IServiceProvider services, object? input)
    {
        await using var scope = services.CreateAsyncScope();
        var target = Method.IsStatic ? null : ActivatorUtilities.GetServiceOrCreateInstance(scope.ServiceProvider, Method.DeclaringType!);
        return await CallAsync(target, [.. Method.GetParameters().Select(parameter =>
            parameter.Position == Input.Position ? input
            : parameter.ParameterType == typeof(CancellationToken) ? CancellationToken.None
            : scope.ServiceProvider.GetRequiredService(parameter.ParameterType))]);
    }

    /// <summary>Awaits nothing but the method's own task, so it is safe for an orchestrator.</summary>
    public async Task<object?> CallAsync(object? target, params object?[] arguments)
    {
        var result = Method.Invoke(target, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
        if (result is not Task task)
            return result;

        await task;
        return Method.ReturnType.GetProperty(nameof(Task<>.Result))?.GetValue(task);
    }
}
