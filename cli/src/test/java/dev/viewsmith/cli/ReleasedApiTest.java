package dev.viewsmith.cli;

import static dev.viewsmith.cli.Baseline.demand;
import static dev.viewsmith.cli.Baseline.offer;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Code that was written against a released Java API must still compile and link. */
class ReleasedApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    Set<String> packages = exportedPackages();
    Baseline.check(
        "api.txt",
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(packages)
                .stream()
                .filter(type -> packages.contains(type.getPackageName()))
                .map(JavaClass::reflect)
                .filter(ReleasedApiTest::isReachable)
                .flatMap(type -> lines(type.getName(), type).stream())
                .toList());
  }

  interface Released {
    void run();
  }

  interface WithDefault {
    default void run() {}

    default void stop() {}
  }

  interface WithAbstract {
    void run();

    void stop();
  }

  enum Two {
    A,
    B
  }

  enum Appended {
    A,
    B,
    C
  }

  enum Swapped {
    B,
    A
  }

  @Test
  void additionsPassButNewDutiesAndRemovalsDoNot() {
    assertEquals(List.of(), breaks(Released.class, WithDefault.class));
    assertEquals(
        List.of("new: T: requires void stop()"), breaks(Released.class, WithAbstract.class));
    assertEquals(
        List.of("gone: T: public void stop()"), breaks(WithAbstract.class, Released.class));
    assertEquals(List.of(), breaks(Two.class, Appended.class));
    assertEquals(
        List.of("gone: T: constant 0 is A", "gone: T: constant 1 is B"),
        breaks(Two.class, Swapped.class));
  }

  /** Compares two types as if they were one in two releases. */
  private static List<String> breaks(Class<?> released, Class<?> today) {
    return Baseline.breaks(anonymous(released), anonymous(today));
  }

  private static List<String> anonymous(Class<?> type) {
    return lines("T", type).stream().map(line -> line.replace(type.getName(), "T")).toList();
  }

  private static Set<String> exportedPackages() throws IOException {
    Set<String> packages = new TreeSet<>();
    for (URL url :
        Collections.list(
            ReleasedApiTest.class.getClassLoader().getResources("module-info.class"))) {
      try (InputStream in = url.openStream()) {
        ModuleDescriptor.read(in).exports().stream()
            .filter(export -> !export.isQualified() && export.source().startsWith("dev.viewsmith."))
            .forEach(export -> packages.add(export.source()));
      }
    }
    return packages;
  }

  private static boolean isReachable(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isReachable(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static List<String> lines(String owner, Class<?> type) {
    List<String> facts = new ArrayList<>();
    facts.add(access(type.getModifiers()) + kind(type) + variables(type.getTypeParameters()));
    supertypes(type).forEach(parent -> facts.add("is a " + parent.getTypeName()));
    List<Constructor<?>> constructors =
        Stream.of(type.getDeclaredConstructors())
            .filter(constructor -> isVisible(constructor.getModifiers()))
            .toList();
    boolean open =
        !Modifier.isFinal(type.getModifiers())
            && !type.isSealed()
            && (type.isInterface() || !constructors.isEmpty());
    if (open) {
      facts.add("can be extended");
    }
    if (!constructors.isEmpty() && !Modifier.isAbstract(type.getModifiers())) {
      facts.add("can be instantiated");
    }
    constructors.forEach(each -> facts.add(access(each.getModifiers()) + "new" + parameters(each)));
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers()) && !field.isEnumConstant()) {
        facts.add(
            access(field.getModifiers())
                + field.getGenericType().getTypeName()
                + " "
                + field.getName());
      }
    }
    Object[] constants = type.isEnum() ? type.getEnumConstants() : new Object[0];
    for (int i = 0; i < constants.length; i++) {
      facts.add("constant " + i + " is " + ((Enum<?>) constants[i]).name());
    }
    List<String> lines = new ArrayList<>(facts.stream().map(fact -> offer(owner, fact)).toList());
    for (Method method : methods(type)) {
      lines.add(offer(owner, access(method.getModifiers()) + signature(method)));
      if (open && Modifier.isAbstract(method.getModifiers())) {
        lines.add(demand(owner, signature(method)));
      }
    }
    return lines;
  }

  /** Inherited methods count, so that one may move to a supertype. */
  private static List<Method> methods(Class<?> type) {
    return Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .distinct()
        .filter(method -> isVisible(method.getModifiers()) && !method.isSynthetic())
        .filter(
            method ->
                Modifier.isAbstract(method.getModifiers())
                    || method.getDeclaringClass().getName().startsWith("dev.viewsmith."))
        .filter(
            method ->
                !Set.of("boolean equals(java.lang.Object)", "int hashCode()")
                        .contains(signature(method))
                    && !signature(method).equals("java.lang.String toString()"))
        .toList();
  }

  private static Stream<Type> supertypes(Class<?> type) {
    return Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .flatMap(
            parent ->
                parent instanceof Class<?> plain
                    ? Stream.concat(
                        Stream.<Type>of(plain).filter(unused -> isReachable(plain)),
                        supertypes(plain))
                    : Stream.of(parent));
  }

  private static String kind(Class<?> type) {
    if (type.isInterface()) {
      return "interface";
    }
    return type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
  }

  private static String access(int modifiers) {
    String words =
        Modifier.toString(modifiers & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC));
    return words.isEmpty() ? "" : words + " ";
  }

  private static String signature(Method method) {
    return (variables(method.getTypeParameters())
                + " "
                + method.getGenericReturnType().getTypeName())
            .strip()
        + " "
        + method.getName()
        + parameters(method);
  }

  private static String parameters(Executable code) {
    return "("
        + names(code.getGenericParameterTypes(), ", ")
        + (code.isVarArgs() ? "...)" : ")")
        + (code.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(code.getGenericExceptionTypes(), ", "));
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Arrays.stream(variables)
            .map(each -> each.getName() + " extends " + names(each.getBounds(), " & "))
            .collect(Collectors.joining(", ", "<", ">"));
  }

  private static String names(Type[] types, String separator) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(separator));
  }
}
