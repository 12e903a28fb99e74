using System.Reflection;
using System.Runtime.CompilerServices;
using Finova.Payments;

namespace Finova.Tests.Compatibility;

public sealed class DotnetNameTests
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Fact]
    public void Every_public_name_of_the_dotnet_SDK_is_recorded_and_still_there() =>
        RecordedNames.Check("dotnet-names.txt", typeof(FinovaClient).Assembly.GetExportedTypes().SelectMany(NamesIn));

    private static IEnumerable<string> NamesIn(Type type) =>
    [
        $"{type.Name} : {type.BaseType?.Name}",
        .. type.GetFields(Own).Select(field => $"{type.Name}.{field.Name} {Show(field.FieldType)}"),
        .. type.GetProperties(Own).Select(property =>
            $"{type.Name}.{property.Name} {Show(property.PropertyType)}"
            + (property.IsDefined(typeof(RequiredMemberAttribute)) ? " required" : "")),
        .. type.GetConstructors().Select(constructor => $"{type.Name}({Show(constructor)})"),
        .. type.GetMethods(Own).Where(method => !method.IsSpecialName && !method.IsDefined(typeof(CompilerGeneratedAttribute)))
            .Select(method => $"{type.Name}.{method.Name}({Show(method)}) {Show(method.ReturnType)}"),
    ];

    private static string Show(MethodBase method) => string.Join(", ",
        method.GetParameters().Select(parameter => $"{Show(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? "?" : "")}"));

    private static string Show(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Show))}>" : type.Name;
}
