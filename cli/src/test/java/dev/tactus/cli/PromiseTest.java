package dev.tactus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Holds the public types, commands, flags and JSON fields to the list of those that users have been promised. */
class PromiseTest {
    private static final Path LIST = Path.of("src/test/resources/promised.txt");

    /** Every object or enum has these. */
    private static final Set<String> IMPLIED = Set.of("equals", "hashCode", "toString", "values", "valueOf");

    private static final List<String> API = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("dev.tactus").stream()
                    .filter(type -> !type.getPackageName().matches(".*\\.(internal|cli|examples)\\b.*"))
                    .map(JavaClass::reflect)
                    .filter(PromiseTest::isVisible)
                    .flatMap(PromiseTest::linesOf)
                    .map(line -> line.replaceAll("\\bjava\\.(\\w+\\.)+|dev\\.tactus\\.", ""))
                    .sorted()
                    .toList();

    private static List<String> json = List.of();

    @BeforeAll
    static void sampleTheJson(@TempDir Path folder) throws IOException {
        json = Stream.of(
                        JsonFields.of("tactus blackbox dump --json", JsonSamples.dumps(folder)),
                        JsonFields.of("tactus plan --json", JsonSamples.plans(folder)),
                        JsonFields.of("telemetry", JsonSamples.snapshots()))
                .flatMap(List::stream)
                .toList();
    }

    private static boolean isVisible(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
    }

    private static String names(Stream<? extends Type> types, String before, String after) {
        String list = types.map(Type::getTypeName).collect(Collectors.joining(", "));
        return list.isEmpty() ? "" : before + list + after;
    }

    private static Stream<String> linesOf(Class<?> type) {
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .map(parent -> " is " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .filter(member -> !member.isSynthetic() && !IMPLIED.contains(member.getName()))
                .map(member -> "#" + signatureOf(member));
        return Stream.of(Stream.of(type.isInterface() ? " interface" : " class"), parents, members)
                .flatMap(lines -> lines)
                .map(line -> type.getName() + line);
    }

    private static String signatureOf(Member member) {
        if (member instanceof Field field) {
            return field.getName()
                    + (field.isEnumConstant()
                            ? ""
                            : ": " + field.getGenericType().getTypeName());
        }
        Executable call = (Executable) member;
        String rest = "(" + names(Arrays.stream(call.getGenericParameterTypes()), "", "") + ")"
                + names(Arrays.stream(call.getGenericExceptionTypes()), " throws ", "");
        return call instanceof Method method
                ? method.getName() + rest + ": " + method.getGenericReturnType().getTypeName()
                        + (Modifier.isStatic(method.getModifiers())
                                ? ", static"
                                : method.isDefault() ? ", default" : "")
                : "new" + rest;
    }

    private static Stream<String> linesOf(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        Stream<String> flags = command.getCommandSpec().options().stream()
                .filter(option -> command.getParent() == null || !(option.usageHelp() || option.versionHelp()))
                .flatMap(option -> Arrays.stream(option.names()))
                .map(flag -> name + " " + flag);
        return Stream.of(
                        Stream.of(name),
                        flags,
                        command.getSubcommands().values().stream().flatMap(PromiseTest::linesOf))
                .flatMap(lines -> lines);
    }

    @Test
    void whatIsPublicIsWhatIsListed() throws IOException {
        List<String> present = Stream.of(
                        API.stream(), linesOf(Main.commandLine()).sorted(), json.stream())
                .flatMap(lines -> lines)
                .toList();
        Path fresh = Files.write(Path.of("target/promised.txt"), present);
        List<String> promised = Files.readAllLines(LIST);

        assertThat(promised.stream().filter(line -> !present.contains(line)))
                .as("promised to users, and gone or changed")
                .isEmpty();
        assertThat(present.stream().filter(line -> !promised.contains(line)))
                .as("new; if users are to have it for good, copy %s to %s", fresh, LIST)
                .isEmpty();
    }

    @Test
    void theSamplesLeaveNoPartOfTheJsonUnseen() {
        assertThat(json)
                .filteredOn(line -> line.endsWith(": ") || line.endsWith(": null"))
                .as("empty or null in every sample; add one to JsonSamples that fills it")
                .isEmpty();
    }

    @Test
    void everyCommandThatPrintsJsonIsSampled() {
        assertThat(linesOf(Main.commandLine()).filter(line -> line.endsWith(" --json")))
                .isNotEmpty()
                .allSatisfy(command -> assertThat(json).contains(command + " .: object"));
    }

    @Test
    void noSignatureNamesAnInternalType() {
        assertThat(API).isNotEmpty().noneMatch(line -> line.contains("internal."));
    }
}
