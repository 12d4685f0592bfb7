/* Puts each JSON file on the command line through cJSON: parsing, printing, editing, and the patches that the file describes. */
#include <stdio.h>
#include <stdlib.h>
#include "cJSON.h"
#include "cJSON_Utils.h"

static void print_all_ways(const cJSON *item)
{
    char fixed[256], *texts[3];
    texts[0] = cJSON_Print(item);
    texts[1] = cJSON_PrintUnformatted(item);
    texts[2] = cJSON_PrintBuffered(item, 8, 1);
    cJSON_PrintPreallocated((cJSON *)item, fixed, sizeof fixed, 0);
    cJSON_Minify(texts[0]);
    for (int i = 0; i < 3; i++) cJSON_free(texts[i]);
}

static void patch(cJSON *test)
{
    cJSON *before = cJSON_GetObjectItem(test, "doc"), *steps = cJSON_GetObjectItem(test, "patch");
    cJSON *after = cJSON_Duplicate(before, 1), *difference;
    if (!after || !steps) return;
    if (cJSONUtils_ApplyPatchesCaseSensitive(after, steps) == 0) {
        cJSON_Compare(before, after, 1);
        cJSON_Delete(cJSONUtils_GeneratePatches(before, after));
        difference = cJSONUtils_GenerateMergePatch(before, after);
        if (difference) after = cJSONUtils_MergePatch(after, difference);
        cJSON_free(cJSONUtils_FindPointerFromObjectTo(test, before->child));
    }
    cJSON_Delete(after);
}

static void edit(cJSON *document)
{
    const int numbers[] = { 1, 2, 3 };
    const char *const words[] = { "one", "two" };
    cJSON *root = cJSON_CreateObject(), *array = cJSON_CreateIntArray(numbers, 3);
    cJSON_AddItemToObjectCS(root, "numbers", array);
    cJSON_AddItemReferenceToObject(root, "document", document);
    cJSON_SetValuestring(cJSON_AddStringToObject(root, "name", "short"), "rather longer");
    cJSON_InsertItemInArray(array, 1, cJSON_CreateStringArray(words, 2));
    cJSON_ReplaceItemInArray(array, 0, cJSON_DetachItemFromArray(array, 3));
    cJSON_ReplaceItemInObject(root, "name", cJSON_CreateStringReference(words[0]));
    cJSONUtils_SortObject(root);
    cJSONUtils_GetPointer(root, "/numbers/1/0");
    print_all_ways(root);
    cJSON_Delete(root);
}

int main(int argc, char **argv)
{
    static char text[1 << 16];
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "r");
        const char *end;
        cJSON *document, *test;
        if (!file) return 1;
        text[fread(text, 1, sizeof text - 1, file)] = 0;
        fclose(file);
        document = cJSON_ParseWithOpts(text, &end, 1);
        if (!document) continue;
        edit(document);
        cJSON_ArrayForEach(test, document) patch(test);
        cJSON_Delete(document);
    }
    return 0;
}
